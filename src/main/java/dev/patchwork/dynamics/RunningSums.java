package dev.patchwork.dynamics;

import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Interval;
import dev.patchwork.model.Definition;
import java.util.Arrays;

/**
 * The sums over patches that outcomes read, kept up to date change by change. Fractions round
 * differently here than in a census, which adds them in order of patch and alone decides. So this
 * bounds its own error, and says whether an outcome may be met.
 */
public final class RunningSums {
  private final TrialSetup setup;
  private final int[] slots;
  private final int measures;
  private final BoundsProgram.Machine outcomes;

  /** By slot: the sum of the defined values, of all sizes so far, and the undefined values. */
  private final double[] sums;

  private final double[] sizes;
  private final int[] undefined;

  /** The additions since the first that may have rounded, or 0. */
  private final long[] inexact;

  /** Each measure's lower bound, and then each one's upper. */
  private final double[] bounds;

  public RunningSums(TrialSetup setup) {
    this.setup = setup;
    slots = setup.watchedTerms();
    int count = setup.model().measures();
    measures = count;
    sums = new double[count];
    sizes = new double[count];
    undefined = new int[count];
    inexact = new long[count];
    bounds = new double[2 * count];
    outcomes =
        new BoundsProgram(
            setup.outcomes().stream().map(Definition::formula).toList(),
            setup.pointModel().parameters(),
            leaf ->
                new BoundsProgram.Cells(
                    ((Expression.Slot) leaf).index(), count + ((Expression.Slot) leaf).index()))
        .new Machine();
  }

  /** The slots of the totals that it keeps. */
  public int[] slots() {
    return slots;
  }

  public void clear() {
    Arrays.fill(sums, 0);
    Arrays.fill(sizes, 0);
    Arrays.fill(undefined, 0);
    Arrays.fill(inexact, 0);
  }

  /** Adds a patch's value, or with a sign of −1 takes it out again. */
  public void add(int slot, double value, int sign) {
    if (!Double.isFinite(value)) {
      undefined[slot] += sign;
      return;
    }
    sums[slot] += sign * value;
    sizes[slot] += Math.abs(value);
    inexact[slot] += inexact[slot] > 0 || value != Math.rint(value) || sizes[slot] > 0x1p52 ? 1 : 0;
  }

  /**
   * Whether a census might find an outcome, given the species' totals. Writes the sums beside
   * those.
   */
  public boolean mayMeet(double[] totals) {
    boolean exact = true;
    for (int slot : slots) {
      totals[slot] = undefined[slot] > 0 ? Double.NaN : sums[slot];
      exact &= inexact[slot] == 0 || undefined[slot] > 0;
    }
    if (exact) {
      return setup.outcome(totals) >= 0;
    }
    System.arraycopy(totals, 0, bounds, 0, measures);
    System.arraycopy(totals, 0, bounds, measures, measures);
    for (int slot : slots) {
      // No addition, here or in the census, is off by more than 2^-53 of all sizes together.
      double error =
          inexact[slot] == 0
              ? 0
              : 0x1p-52 * sizes[slot] * (double) (inexact[slot] + setup.model().space().patches());
      bounds[slot] -= error;
      bounds[measures + slot] += error;
    }
    for (int outcome = 0; outcome < setup.outcomes().size(); outcome++) {
      Interval met = outcomes.bounds(outcome, bounds, 0);
      if (!(met.low() == 0 && met.high() == 0)) {
        return true;
      }
    }
    return false;
  }
}
