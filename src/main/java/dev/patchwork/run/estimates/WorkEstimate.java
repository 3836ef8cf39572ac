package dev.patchwork.run.estimates;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A rough forecast of a run's work, from the mean patch followed without noise, movement or
 * interventions.
 *
 * @param time how far that was followed: to the end, to an outcome, or as far as was affordable
 * @param reactions in all patches of one replicate, as are the {@code hops}
 * @param leapCost the single events that would take as long as those reactions do under leap
 * @param largest the highest count in that patch ahead of any outcome, of those that have never
 *     fallen; these steps are too coarse for a cycle's peak
 */
record WorkEstimate(double time, double reactions, double hops, double leapCost, double largest) {

  /** The single events that take as long as one leap. */
  static final double LEAP = 50;

  private static final double AFFORDABLE_NODES = 2e7;

  /**
   * By Euler steps in which no count changes by over a tenth, implicit in each count's own losses.
   */
  static WorkEstimate of(TrialSetup setup) {
    Model model = setup.model();
    PointModel pointModel = setup.pointModel();
    List<Reaction> all = ((ReactionNetwork) model.population()).reactions();
    int species = model.species().size();
    int patches = model.space().patches();
    double[] state = meanStart(setup);
    double outflow = model.space().outflow(patches / 2);
    double until = model.until();
    double[] sums = new double[3];
    double time = 0;
    double[] risen = new double[species];
    double steps =
        Math.min(
            3000,
            AFFORDABLE_NODES / (1 + all.stream().mapToInt(r -> JavaSource.nodes(r.limit())).sum()));
    for (int step = 0;
        step < steps && time < until && !setup.isDecidedIfEverywhere(state);
        step++) {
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
            state[s] * outflow * pointModel.evaluate(model.movement().get(s), 0, time, state, 0);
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
        risen[s] = risen[s] < 0 || gains[s] < losses[s] ? -1 : state[s];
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
    return new WorkEstimate(
        time, sums[0], sums[1], sums[2], DoubleStream.of(risen).max().orElse(0));
  }

  private static double[] meanStart(TrialSetup setup) {
    int[] sample = StartingRates.sample(setup.model().space());
    double[] one = new double[setup.pointModel().width()];
    double[] mean = new double[one.length];
    for (int patch : sample) {
      setup.typicalStart(patch, one);
      Arrays.setAll(mean, slot -> mean[slot] + one[slot] / sample.length);
    }
    return mean;
  }
}
