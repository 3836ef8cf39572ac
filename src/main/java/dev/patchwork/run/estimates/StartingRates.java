package dev.patchwork.run.estimates;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.space.Space;
import java.util.stream.IntStream;

/**
 * The rates of reactions and of hops in the mean patch at the start, from a sample of patches.
 *
 * @param share of the patches in which anything can happen
 */
public record StartingRates(double reactions, double hops, double share) {
  private static final int SAMPLED = 64;

  public static StartingRates of(TrialSetup setup) {
    if (!(setup.model().population() instanceof ReactionNetwork network)) {
      return new StartingRates(0, 0, 1);
    }
    PointModel pointModel = setup.pointModel();
    Space space = setup.model().space();
    int[] sample = sample(space);
    int sampled = sample.length;
    double[] state = new double[pointModel.width()];
    double reactions = 0;
    double hops = 0;
    double active = 0;
    for (int patch : sample) {
      setup.typicalStart(patch, state);
      double before = reactions + hops;
      for (Reaction reaction : network.reactions()) {
        reactions += usable(pointModel.evaluate(reaction.propensity(), patch, 0, state, 0));
      }
      for (int s = 0; s < network.species().size(); s++) {
        hops +=
            usable(
                state[s]
                    * space.outflow(patch)
                    * pointModel.evaluate(setup.model().movement().get(s), patch, 0, state, 0));
      }
      active += reactions + hops > before ? 1 : 0;
    }
    return new StartingRates(reactions / sampled, hops / sampled, active / sampled);
  }

  private static double usable(double rate) {
    return rate > 0 && Double.isFinite(rate) ? rate : 0;
  }

  /** Evenly spaced patches that stand for all. */
  static int[] sample(Space space) {
    int count = Math.min(SAMPLED, space.patches());
    return IntStream.range(0, count).map(i -> (int) ((long) i * space.patches() / count)).toArray();
  }
}
