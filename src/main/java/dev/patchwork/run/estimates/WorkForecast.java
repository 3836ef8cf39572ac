package dev.patchwork.run.estimates;

import dev.patchwork.dynamics.methods.Methods;
import dev.patchwork.dynamics.steps.Alike;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.run.scheduling.ThreadPlan;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.study.Trials;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * How long a run will take, and whether another method would be much faster, by timing short real
 * runs.
 */
public final class WorkForecast {
  /** The seconds for which the run is tried, at first and at most, and each other form of it. */
  private static final double OWN = 1.5;

  private static final double LONGEST = 5;
  private static final double OTHER = 0.8;

  /** A shorter run is not worth another method. */
  private static final double LONG = 30;

  /** The side of the lattice that stands for a larger one of like patches. */
  private static final int SMALL_SIDE = 4;

  private final Trials trials;
  private final Scenario scenario;
  private final Map<String, Optional<TrialRun>> others = new HashMap<>();

  private WorkForecast(Trials trials) {
    this.trials = trials;
    scenario = trials.scenario();
  }

  /** Lines for {@code check}. */
  public static List<String> describe(Trials trials) {
    return trials.scenario().until() == 0 ? List.of() : new WorkForecast(trials).lines();
  }

  private List<String> lines() {
    TrialRun own = TrialRun.of(trials, OWN, LONGEST);
    // Where counts still grow, a quicker form of the run shows how many events are to come.
    Optional<TrialRun> scout =
        own.finished() > 0 || own.failure().isPresent() ? Optional.empty() : scout(own);
    Optional<String> failure =
        own.failure()
            .or(() -> scout.flatMap(TrialRun::failure).filter(text -> text.contains("max-count")));
    if (failure.isPresent()) {
      return List.of("Expected end: a trial run failed; " + failure.get());
    }
    double events = scout.map(TrialRun::events).orElse(own.events());
    double seconds =
        inAll(seconds(own, scout))
            * (own.precise() ? (double) own.finished() / trials.replicates() : 1);
    boolean open =
        own.finished() == 0
            && scout.filter(run -> run.finished() > 0).isEmpty()
            && (Double.isInfinite(scenario.until()) || own.reached() == 0);
    String bound = open ? "over " : "about ";
    List<String> lines = new ArrayList<>();
    lines.add(
        "Expected work: "
            + (events >= 1
                ? bound
                    + String.format(Locale.ROOT, "%.0e", events).replaceFirst("\\+0?", "")
                    + " events in a replicate, and "
                : "")
            + (open
                ? "over "
                : scenario.run().stopsEarly() && !own.precise() ? "at most " : "roughly ")
            + duration(seconds)
            + " in all");
    if (seconds > LONG && !open) {
      faster(seconds, scout).ifPresent(lines::add);
    }
    return lines;
  }

  private static double seconds(TrialRun run, Optional<TrialRun> scout) {
    return Math.max(
        run.seconds(),
        run.finished() > 0 ? 0 : run.perEvent() * scout.map(TrialRun::events).orElse(0.0));
  }

  /** A run under leap or on a small lattice, if it gets further. */
  private Optional<TrialRun> scout(TrialRun own) {
    if (!scenario.method().hasEvents()
        || scenario.method().leaps()
        || scenario.method().inGenerations()) {
      return Optional.empty();
    }
    Optional<TrialRun> run =
        scenario.space() instanceof Lattice
                && scenario.space().patches() > 4 * SMALL_SIDE * SMALL_SIDE
                && scenario.outcomes().isEmpty()
                && scenario.invasion().isEmpty()
                && Alike.patches(scenario.model())
            ? onSmallLattice()
            : under("leap");
    return run.filter(
        other ->
            other.finished() > 0
                || other.failure().isPresent()
                || other.reached() > 2 * own.reached());
  }

  private Optional<TrialRun> onSmallLattice() {
    Lattice lattice = (Lattice) scenario.space();
    int dimensions = lattice.layers() > 1 ? 3 : lattice.rows() > 1 ? 2 : 1;
    String sides = String.join(",", Collections.nCopies(dimensions, "" + SMALL_SIDE));
    return changed("space.size=[" + sides + "]", "run.replicates=1")
        .map(
            small -> {
              TrialRun run = TrialRun.of(small, OTHER, OTHER);
              double factor =
                  (double) scenario.space().patches() / small.scenario().space().patches();
              return new TrialRun(
                  run.finished(),
                  false,
                  run.reached(),
                  0,
                  factor * run.events(),
                  0,
                  Optional.empty());
            });
  }

  private Optional<TrialRun> under(String method) {
    return others.computeIfAbsent(
        method,
        key ->
            changed(
                    "run.method=" + key,
                    "run.max-count=" + NumberText.exact(scenario.model().numerics().maxCount()))
                .filter(other -> other.scenario().model().numerics().exactSteps().isEmpty())
                .map(other -> TrialRun.of(other, OTHER, OTHER)));
  }

  private Optional<Trials> changed(String... keys) {
    try {
      return Optional.of(
          new Trials(ScenarioLoader.load(scenario.name(), scenario.source(), List.of(keys))));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** A method with whole counts that takes under a third of the time. */
  private Optional<String> faster(double seconds, Optional<TrialRun> scout) {
    String best = "";
    double least = seconds;
    for (MethodTraits method : Methods.serving(false)) {
      if (method.hasEvents()
          && scenario.method().hasEvents()
          && !scenario.method().inGenerations()
          && !method.key().equals(scenario.method().key())) {
        double other =
            under(method.key())
                .filter(
                    run ->
                        run.failure().isEmpty()
                            && (run.finished() > 0
                                || (Double.isFinite(scenario.until()) && run.reached() > 0)))
                .map(run -> inAll(seconds(run, scout)))
                .orElse(seconds);
        if (other < least / 3) {
          best = method.key();
          least = other;
        }
      }
    }
    return best.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Faster method: "
                + best
                + ", in roughly "
                + duration(least)
                + "; --set run.method="
                + best);
  }

  /**
   * From one replicate on one thread. Threads that share a replicate each give about three
   * quarters.
   */
  private double inAll(double seconds) {
    int threads = scenario.engine().threads();
    ThreadPlan plan = ThreadPlan.of(trials, threads);
    double blocks = Math.ceil((double) scenario.space().patches() / plan.patchesPerActor());
    return seconds
        * trials.replicates()
        / Math.max(plan.coordinators(), 0.75 * Math.min(threads, blocks));
  }

  private static String duration(double seconds) {
    return seconds < 1.5
        ? "a second"
        : seconds < 100
            ? NumberText.rounded(seconds, 1) + " s"
            : seconds < 6000
                ? NumberText.rounded(seconds / 60, 1) + " min"
                : seconds < 3e7 ? NumberText.rounded(seconds / 3600, 1) + " h" : "years";
  }
}
