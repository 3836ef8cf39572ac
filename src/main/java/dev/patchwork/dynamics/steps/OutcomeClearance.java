package dev.patchwork.dynamics.steps;

import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import java.util.List;

/**
 * Shortens steps as the totals near an outcome's threshold, down to a fraction of one event, so
 * that none is passed unseen.
 */
final class OutcomeClearance {
  private static final double SHORTEST_EVENTS = 0.25;

  private final int[] watched;
  private final BoundsProgram.Machine thresholds;
  private final int thresholdCount;
  private final BoundsProgram.Machine outcomes;
  private final int outcomeCount;
  private final double[] box;

  OutcomeClearance(StepNeeds needs) {
    double[] parameters = needs.setup.pointModel().parameters();
    List<Expression> all = needs.setup.goal().outcomes().stream().map(Definition::formula).toList();
    watched = needs.watched;
    thresholds = Comparisons.overBox(needs.thresholds, parameters).new Machine();
    thresholdCount = needs.thresholds.size();
    outcomes = Comparisons.overBox(all, parameters).new Machine();
    outcomeCount = all.size();
    box = new double[2 * needs.setup.model().measures()];
  }

  /**
   * @param sums from an offset on, the sums of the patches' {@link Paces#rows}
   */
  double longest(double most, double[] totals, double[] sums, int offset) {
    double events = 0;
    for (int i = 0; i < watched.length; i++) {
      events = Math.max(events, sums[offset + Paces.ROW * i + 2]);
    }
    double length = most;
    while (length * events > SHORTEST_EVENTS
        && length < Double.MAX_VALUE
        && !isClear(length, totals, sums, offset)) {
      length *= 0.7;
    }
    return length;
  }

  private boolean isClear(double length, double[] totals, double[] sums, int offset) {
    // A total that only single events change may be anything by then.
    for (int slot = 0; slot < box.length / 2; slot++) {
      box[2 * slot] = 0;
      box[2 * slot + 1] = 0x1p53;
    }
    for (int i = 0, at = offset; i < watched.length; i++, at += Paces.ROW) {
      double spread = StepNeeds.DEVIATIONS * Math.sqrt(sums[at + 2] * length);
      // The factor allows for drift that has grown since it was measured.
      box[2 * watched[i]] = totals[watched[i]] + Math.min(0, 2 * sums[at] * length) - spread;
      box[2 * watched[i] + 1] =
          totals[watched[i]] + Math.max(0, 2 * sums[at + 1] * length) + spread;
    }
    return Comparisons.areSettled(thresholds, thresholdCount, box)
        || Comparisons.areSettled(outcomes, outcomeCount, box);
  }
}
