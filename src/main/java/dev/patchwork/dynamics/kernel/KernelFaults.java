package dev.patchwork.dynamics.kernel;

import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import java.util.Arrays;

/** Puts into words what a kernel has only noticed. */
public final class KernelFaults {
  public static final String UNRESOLVED =
      "events follow each other too fast for their order to be told at so late a time (count time from nearer these events, or lower the fastest rate)";

  /** Beyond this rate × time, over one wait in 256 is lost in rounding the time. */
  private static final double FINEST = 0x1p45;

  private KernelFaults() {}

  /** Whether a patch's waits are too short for its time. A leap needs only an individual's. */
  public static boolean isUnresolved(
      KernelModel model, double total, double time, double[] state, int offset) {
    return total * time > FINEST
        && (!model.leaps()
            || total * time
                > FINEST * (1 + Arrays.stream(state, offset, offset + model.species).sum()));
  }

  /** Why a patch cannot go on, found by interpreting the formulas as the user wrote them. */
  public static String diagnose(KernelModel model, double time, double[] state, int offset) {
    PointModel pointModel = model.setup.pointModel();
    for (int s = 0; s < model.species; s++) {
      if (state[offset + s] > model.maxCount()) {
        return PatchFault.runaway(pointModel, s);
      }
    }
    for (Reaction reaction : model.network.reactions()) {
      double rate = pointModel.evaluate(reaction.propensity(), 0, time, state, offset);
      boolean possible =
          reaction.changes().stream().allMatch(c -> state[offset + c.species()] + c.amount() >= 0);
      if (possible && !(rate >= 0 && Double.isFinite(rate))) {
        return "reaction '" + reaction.name() + "' has propensity " + NumberText.rounded(rate, 12);
      }
    }
    for (int mover : model.movers) {
      double rate =
          pointModel.evaluate(model.setup.model().movement().get(mover), 0, time, state, offset);
      if (state[offset + mover] > 0 && !(rate >= 0 && Double.isFinite(rate))) {
        return "the movement rate of "
            + model.network.species().get(mover)
            + " is "
            + NumberText.rounded(rate, 12);
      }
    }
    return model.timed != null && state[offset + model.timed.idleSlot] >= KernelModel.MOST_IDLE
        ? "nothing has happened for very long, and it cannot be told whether anything still can, so give run.until,"
        : "the propensities add up to infinity";
  }
}
