package dev.patchwork.dynamics.rejection;

import dev.patchwork.dynamics.kernel.EventChannel;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.kernel.RateDependencies;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.space.Space;
import java.util.Optional;

/** Estimates from the starting counts how much faster rejection would be than the direct method. */
public final class RejectionAdvice {
  private static final double WORTH_SAYING = 1.5;
  private static final int SAMPLED_PATCHES = 4;

  /** Measured costs, in nanoseconds: of an event, of a new bracket, and of a node of a formula. */
  private static final double DIRECT_EVENT = 155;

  private static final double DIRECT_NODE = 0.3;
  private static final double REJECTION_EVENT = 90;
  private static final double BRACKET = 100;
  private static final double BRACKET_NODE = 3;

  private RejectionAdvice() {}

  public static Optional<String> of(KernelModel model) {
    if (model.rejects()
        || model.timed != null
        || model.isSmall()
        || !(gain(model) >= WORTH_SAYING)) {
      return Optional.empty();
    }
    return Optional.of(
        "run.algorithm = rejection should be much faster for this many reactions at these counts."
            + " It is exact too, but a seed gives it another trajectory");
  }

  private static double gain(KernelModel model) {
    double[] nodes = new RateDependencies(model, model.cacheSlot).readerNodes();
    Space space = model.setup.model().space();
    int sampled = Math.min(SAMPLED_PATCHES, space.patches());
    double[] state = new double[model.cacheSlot];
    double direct = 0;
    double rejection = 0;
    for (int i = 0; i < sampled; i++) {
      int patch = (int) ((long) i * space.patches() / sampled);
      model.setup.typicalStart(patch, state);
      state[model.outflowSlot] = space.outflow(patch);
      for (EventChannel channel : model.channels) {
        double rate = channel.guardedRate().evaluate(state, 0, model.constants);
        direct += rate * DIRECT_EVENT;
        rejection += rate * REJECTION_EVENT;
        for (Reaction.Change change : channel.changes()) {
          int species = change.species();
          double steps =
              Math.max(
                  1, Brackets.reach(state[species], nodes[species]) / Math.abs(change.amount()));
          direct += rate * DIRECT_NODE * nodes[species];
          rejection += rate * (BRACKET + BRACKET_NODE * nodes[species]) / (steps * steps);
        }
      }
    }
    return direct / rejection;
  }
}
