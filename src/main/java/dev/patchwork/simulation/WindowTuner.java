package dev.patchwork.simulation;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.TrialSetup;

/**
 * Chooses the length of tentative windows, which changes only the speed. A window has a fixed cost,
 * and the work redone in it grows faster than its length, so the best length balances the two.
 */
final class WindowTuner {
  /** Costs in events: of the barrier, of each block's messages, and of saving each patch. */
  private static final double BARRIER = 2000;

  private static final double PER_BLOCK = 40;
  private static final double PER_PATCH = 0.3;

  /** How long a window may take before it is given up, so that a checkpoint never waits long. */
  private static final double LONGEST_NANOS = 0.8e9;

  private final double fixedCost;
  private final boolean watching;

  /** Enough for any window that cannot be made shorter. */
  private final double leastBudget;

  /** Recent windows' wall time and work. Until there are any, an event is taken to be dear. */
  private double nanos = 4e7;

  private double work = 1000;
  private long opened;
  private double budget;

  /** Bounds the wait for a checkpoint, and the memory of a window's hops and records. */
  private final double mostEvents;

  private double length;

  /** The length after the latest window that had events. */
  private double proven = 1e-9;

  WindowTuner(TrialSetup setup, BlockLayout layout) {
    int patches = setup.model().space().patches();
    fixedCost = BARRIER + PER_BLOCK * layout.blocks() + PER_PATCH * patches;
    watching = !setup.outcomes().isEmpty();
    leastBudget = 1000 + 4.0 * patches;
    double recorded = setup.outcomes().isEmpty() ? setup.recorded().length : patches;
    double perPatch = setup.model().method().hasWindow() ? 32 : 1;
    mostEvents = Math.min(2e6 + perPatch * patches, 2e5 * patches / recorded + patches);
    // A first window that is far too long costs memory in every patch.
    length = patches <= 1000 ? setup.model().numerics().window().orElse(proven) : proven;
  }

  /** The latest end of a window that starts now. */
  double limit(double now) {
    return Math.min(Double.MAX_VALUE, Math.max(now + length, Math.nextUp(now)));
  }

  /** The most events that a block may spend on the window that opens, after so many in all. */
  long open(long eventsSoFar) {
    opened = System.nanoTime();
    budget = LONGEST_NANOS * work / nanos;
    if (watching) {
      // All that a window computes beyond an outcome is wasted, however fast the population grows.
      budget = Math.min(budget, 4.0 * eventsSoFar);
    }
    budget += leastBudget;
    return (long) budget;
  }

  private void measure(StepSummary summary) {
    nanos = nanos / 2 + (double) (System.nanoTime() - opened);
    work = work / 2 + (double) (summary.events() + summary.redone()) + fixedCost;
  }

  /** Learns from a window of this length. */
  void finished(double used, StepSummary summary) {
    measure(summary);
    double factor = Math.min(1 / (4 * summary.busiest()), mostEvents / summary.events());
    factor = Math.min(factor, budget / (3.0 * (double) (summary.events() + summary.redone())));
    factor = Math.min(factor, Math.cbrt(fixedCost / summary.redone()));
    // Samples and exchanges cut windows short, which is no reason to shorten the next.
    double growth = Math.min(factor, 4 + 1000.0 / (1 + summary.events()));
    length = factor >= 1 ? Math.max(length, used * growth) : used * Math.max(factor, 0.25);
    proven = summary.events() > 0 ? length : proven;
  }

  /** Forgets what idle windows suggested, as an intervention may wake every patch. */
  void intervened() {
    length = Math.min(length, proven);
  }

  /** Learns from a window that went over its budget. */
  void overran(double used, StepSummary summary) {
    measure(summary);
    length = used / 8;
  }
}
