package dev.patchwork.run.estimates;

import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.methods.Methods;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.study.Trials;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** How long a run may take, and which method suits it. */
public final class MethodAdvice {
  /** Events a second on one core, in one patch and among many. See docs/performance.md. */
  private static final double ALONE = 4e7;

  private static final double IN_SPACE = 8e6;

  private MethodAdvice() {}

  /** Lines for {@code check}; none for a lottery, which has no events to count. */
  public static List<String> describe(Trials trials) {
    Scenario scenario = trials.scenario();
    MethodTraits method = scenario.method();
    if (!(scenario.population() instanceof ReactionNetwork)
        || !method.wholeCounts()
        || scenario.until() == 0) {
      return List.of();
    }
    if (scenario.model().neighbourhood().isPresent() || scenario.run().plan().hasStages()) {
      return List.of(
          "Expected work: not known, as "
              + (scenario.model().neighbourhood().isPresent()
                  ? "patches act on their neighbours"
                  : "replicates run in stages")
              + "; time a short run");
    }
    WorkEstimate work = WorkEstimate.of(trials.setup(0));
    double events = work.reactions() + work.hops();
    if (!(events > 0 && Double.isFinite(events))) {
      return List.of();
    }
    boolean open = work.time() < 0.999 * scenario.until();
    double factor =
        trials.replicates()
            / (scenario.space().patches() > 1
                ? scenario.engine().threads()
                : Math.min(trials.replicates(), scenario.engine().threads()));
    double seconds = factor * seconds(work, scenario, method);
    List<String> lines =
        new ArrayList<>(
            List.of(
                "Expected work: about %s events in a replicate%s, and roughly %s in all"
                    .formatted(
                        String.format(Locale.ROOT, "%.0e", events).replaceFirst("\\+0?", ""),
                        open ? " by time " + NumberText.rounded(work.time(), 2) : "",
                        duration(seconds))));
    if (work.largest() > scenario.model().numerics().maxCount()
        && scenario.model().interventions().isEmpty()
        && !scenario.model().hasOutsideChance()) {
      lines.add(
          "Expected counts: likely above run.max-count = "
              + NumberText.exact(scenario.model().numerics().maxCount())
              + ", where the run would stop with an error; raise it if that growth is meant");
    }
    lines.add(suggestion(work, scenario, factor));
    return lines;
  }

  /** {@code factor} turns a replicate's seconds on one core into those of the run. */
  private static String suggestion(WorkEstimate work, Scenario scenario, double factor) {
    MethodTraits method = scenario.method();
    List<MethodTraits> suited =
        Methods.ALL.stream()
            .filter(other -> other.suits(scenario.model(), scenario.outcomes()))
            .map(Method::traits)
            .filter(other -> other.wholeCounts() && !other.inGenerations())
            .toList();
    MethodTraits fastest = suited.get(suited.size() - 1);
    MethodTraits best =
        suited.stream()
            .filter(
                other ->
                    factor * seconds(work, scenario, other)
                        <= Math.max(
                            method.equals(other) ? 30 : 3,
                            2 * factor * seconds(work, scenario, fastest)))
            .findFirst()
            .orElse(fastest);
    return "Method that suits: "
        + best.key()
        + (best.equals(method)
            ? ""
            : ", in roughly "
                + duration(factor * seconds(work, scenario, best))
                + (best.isEventByEvent()
                    ? ", with no approximation"
                    : "; --set run.method="
                        + best.key()
                        + (scenario.model().couplesPatches()
                                && scenario.model().numerics().window().isEmpty()
                            ? " and give run.window"
                            : "")));
  }

  private static double seconds(WorkEstimate work, Scenario scenario, MethodTraits method) {
    double size = Math.max(1, Math.log(scenario.population().formulas().count() / 2.0));
    if (method.isEventByEvent() && scenario.space().patches() > 1) {
      return size * (work.reactions() + work.hops()) / IN_SPACE;
    }
    double windows =
        scenario.model().couplesPatches()
            ? scenario.space().patches()
                * work.time()
                / scenario.model().numerics().window().orElse(work.time() / 1000)
            : 0;
    return (size
                * (method.leaps()
                    ? Math.min(work.reactions(), work.leapCost() + WorkEstimate.LEAP * windows)
                    : work.reactions())
            + Math.min(work.hops(), WorkEstimate.LEAP * windows))
        / ALONE;
  }

  private static String duration(double seconds) {
    return seconds < 1
        ? "a second"
        : seconds < 100
            ? NumberText.rounded(seconds, 1) + " s"
            : seconds < 6000
                ? NumberText.rounded(seconds / 60, 1) + " min"
                : seconds < 3e7 ? NumberText.rounded(seconds / 3600, 1) + " h" : "years";
  }
}
