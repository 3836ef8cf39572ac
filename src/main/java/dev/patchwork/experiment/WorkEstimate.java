package dev.patchwork.experiment;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.leap.LeapModel;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Method;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.SweepPointModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A rough forecast of a run's work, from the mean patch followed without noise, movement or
 * interventions.
 *
 * @param time how far that was followed: to the end, to an outcome, or as far as was affordable
 * @param reactions in all patches of one replicate, as are the {@code hops}
 * @param leapCost the single events that would take as long as those reactions do under leap
 */
public record WorkEstimate(double time, double reactions, double hops, double leapCost) {
  /** Events a second on one core, in one patch and among many. See docs/performance.md. */
  private static final double ALONE = 4e7;

  private static final double IN_SPACE = 8e6;
  private static final double LEAP = 50;
  private static final double AFFORDABLE_NODES = 2e7;
  private static final int SAMPLED = 64;

  /** Lines for {@code check}; none for a lottery, which has no events to count. */
  public static List<String> describe(Trials trials) {
    Scenario scenario = trials.scenario();
    Method method = scenario.run().method();
    if (!(scenario.population() instanceof ReactionNetwork)
        || !method.wholeCounts()
        || scenario.run().until() == 0) {
      return List.of();
    }
    if (scenario.neighbourhood().isPresent() || scenario.run().plan().hasStages()) {
      return List.of(
          "Expected work: not known, as "
              + (scenario.neighbourhood().isPresent()
                  ? "patches act on their neighbours"
                  : "replicates run in stages")
              + "; time a short run");
    }
    WorkEstimate work = of(trials.setup(0));
    double events = work.reactions + work.hops;
    if (!(events > 0 && Double.isFinite(events))) {
      return List.of();
    }
    boolean open = work.time < 0.999 * scenario.run().until();
    double factor =
        trials.replicates()
            / (scenario.space().patches() > 1
                ? scenario.engine().threads()
                : Math.min(trials.replicates(), scenario.engine().threads()));
    double seconds = factor * work.seconds(scenario, method);
    List<String> lines =
        new ArrayList<>(
            List.of(
                "Expected work: about %s events in a replicate%s, and roughly %s in all"
                    .formatted(
                        String.format(Locale.ROOT, "%.0e", events).replaceFirst("\\+0?", ""),
                        open ? " by time " + NumberText.rounded(work.time, 2) : "",
                        duration(seconds))));
    boolean leapsSuit =
        scenario.space().patches() == 1
            || scenario.outcomes().stream()
                .noneMatch(
                    outcome ->
                        LeapModel.isOnAbundant(outcome.formula(), scenario.run().tolerance()));
    Method fastest = leapsSuit ? Method.LEAP : Method.SPLIT;
    Method best =
        Stream.of(Method.EXACT, Method.SPLIT, fastest)
            .filter(
                other ->
                    factor * work.seconds(scenario, other)
                        <= Math.max(
                            scenario.run().method() == other ? 30 : 3,
                            2 * factor * work.seconds(scenario, fastest)))
            .findFirst()
            .orElse(fastest);
    lines.add(
        "Method that suits: "
            + best.key()
            + (best == method
                ? ""
                : ", in roughly "
                    + duration(factor * work.seconds(scenario, best))
                    + (best == Method.EXACT
                        ? ", with no approximation"
                        : "; --set run.method="
                            + best.key()
                            + (scenario.couplesPatches() && scenario.run().window().isEmpty()
                                ? " and give run.window"
                                : ""))));
    return lines;
  }

  private double seconds(Scenario scenario, Method method) {
    double size = Math.max(1, Math.log(scenario.population().formulas().count() / 2.0));
    if (method == Method.EXACT && scenario.space().patches() > 1) {
      return size * (reactions + hops) / IN_SPACE;
    }
    double windows =
        scenario.couplesPatches()
            ? scenario.space().patches() * time / scenario.run().window().orElse(time / 1000)
            : 0;
    return (size
                * (method == Method.LEAP
                    ? Math.min(reactions, leapCost + LEAP * windows)
                    : reactions)
            + Math.min(hops, LEAP * windows))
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

  /**
   * By Euler steps in which no count changes by over a tenth, implicit in each count's own losses.
   */
  static WorkEstimate of(TrialSetup setup) {
    Scenario scenario = setup.scenario();
    SweepPointModel pointModel = setup.pointModel();
    List<Reaction> all = ((ReactionNetwork) scenario.population()).reactions();
    int species = scenario.species().size();
    int patches = scenario.space().patches();
    double[] state = meanStart(setup);
    double outflow = scenario.space().outflow(patches / 2);
    double until = scenario.run().until();
    double[] sums = new double[3];
    double time = 0;
    double steps =
        Math.min(
            3000,
            AFFORDABLE_NODES / (1 + all.stream().mapToInt(r -> JavaSource.nodes(r.limit())).sum()));
    for (int step = 0; step < steps && time < until && !isDecided(setup, state); step++) {
      double[] gains = new double[species];
      double[] losses = new double[species];
      double[] work = new double[3];
      double pace = 0;
      double relaxation = 0;
      for (Reaction reaction : all) {
        double rate = Math.max(0, pointModel.evaluate(reaction.limit(), 0, time, state, 0));
        work[0] += rate;
        work[2] +=
            reaction.changes().stream()
                    .anyMatch(c -> state[c.species()] < 100 * Math.abs(c.amount()))
                ? LEAP * rate
                : 0;
        reaction
            .changes()
            .forEach(
                c -> (c.amount() > 0 ? gains : losses)[c.species()] += Math.abs(c.amount()) * rate);
      }
      for (int s = 0; s < species; s++) {
        work[1] +=
            state[s] * outflow * pointModel.evaluate(scenario.movement().get(s), 0, time, state, 0);
        pace = Math.max(pace, Math.abs(gains[s] - losses[s]) / (1 + state[s]));
        relaxation = Math.max(relaxation, losses[s] / (1 + state[s]));
      }
      work[2] = Math.min(work[0], work[2] + LEAP * (pace / 0.03 + relaxation / 0.3));
      double length =
          Math.min(
              until - time,
              Math.min(0.1 / pace, Double.isFinite(until) ? until / 500 : 1 / relaxation));
      if (!(length < Double.POSITIVE_INFINITY && Double.isFinite(work[0]))) {
        break;
      }
      for (int s = 0; s < species; s++) {
        state[s] =
            Math.max(
                0,
                state[s]
                    + length
                        * (gains[s] - losses[s])
                        / (1 + length * losses[s] / Math.max(1e-9, state[s])));
      }
      // The last step that can be afforded stands for the rest.
      double span = step + 1 >= steps && Double.isFinite(until) ? until - time : length;
      Arrays.setAll(sums, i -> sums[i] + patches * work[i] * span);
      time += span;
    }
    return new WorkEstimate(time, sums[0], sums[1], sums[2]);
  }

  private static double[] meanStart(TrialSetup setup) {
    int patches = setup.scenario().space().patches();
    int sampled = Math.min(SAMPLED, patches);
    double[] one = new double[setup.pointModel().width()];
    double[] mean = new double[one.length];
    for (int i = 0; i < sampled; i++) {
      setup.typicalStart((int) ((long) i * patches / sampled), one);
      Arrays.setAll(mean, slot -> mean[slot] + one[slot] / sampled);
    }
    return mean;
  }

  private static boolean isDecided(TrialSetup setup, double[] state) {
    double[] totals = new double[setup.scenario().measures()];
    setup.measure(0, 0, state, 0, totals, 0);
    Arrays.setAll(totals, slot -> Math.rint(totals[slot] * setup.scenario().space().patches()));
    return setup.outcome(totals) >= 0;
  }
}
