package dev.patchwork.engine;

import dev.patchwork.dynamics.Layout;
import dev.patchwork.dynamics.Setup;

/**
 * Chooses the length of tentative windows, which changes only the speed. A window has a fixed cost,
 * and the work redone in it grows faster than its length, so the best length balances the two.
 */
final class WindowTuner {
  /** Costs in events: of the barrier, of each block's messages, and of saving each patch. */
  private static final double BARRIER = Double.parseDouble(System.getProperty("barrier", "4000"));

  private static final double PER_BLOCK = Double.parseDouble(System.getProperty("perblock", "40"));
  private static final double PER_PATCH = Double.parseDouble(System.getProperty("perpatch", "0.3"));

  private final double fixedCost;

  /** Bounds the wait for a checkpoint, and the memory of a window's records. */
  private final double mostEvents;

  private double length;

  /** The length after the latest window that had events. */
  private double proven = 1e-9;

  WindowTuner(Setup setup, Layout layout) {
    int patches = setup.scenario().space().patches();
    fixedCost = BARRIER + PER_BLOCK * layout.blocks() + PER_PATCH * patches;
    double recorded = setup.outcomes().isEmpty() ? setup.recorded().length : patches;
    mostEvents = Math.min(8e6 + 32.0 * patches, 2e5 * patches / recorded + patches);
    // A first window that is far too long costs memory in every patch.
    length = patches <= 1000 ? setup.scenario().run().window().orElse(proven) : proven;
  }

  /** The latest end of a window that starts now. */
  double limit(double now) {
    return Math.min(Double.MAX_VALUE, Math.max(now + length, Math.nextUp(now)));
  }

  /** Learns from a window of this length. */
  void finished(double used, Standing standing) {
    double factor = Math.min(1 / (4 * standing.busiest()), mostEvents / standing.events());
    factor = Math.min(factor, Math.cbrt(fixedCost / standing.redone()));
    // Samples and exchanges cut windows short, which is no reason to shorten the next.
    double growth = Math.min(factor, 4 + 1000.0 / (1 + standing.events()));
    length = factor >= 1 ? Math.max(length, used * growth) : used * Math.max(factor, 0.25);
    proven = standing.events() > 0 ? length : proven;
  }

  /** Forgets what idle windows suggested, as an intervention may wake every patch. */
  void intervened() {
    length = Math.min(length, proven);
  }

  /** Learns from a window that went over its budget. */
  void overran(double used) {
    length = used / 8;
  }
}
