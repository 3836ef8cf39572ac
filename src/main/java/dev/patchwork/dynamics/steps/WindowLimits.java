package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.steps.Paces.Kind;
import java.util.function.ToDoubleFunction;

/**
 * The longest window that keeps the error of hops, and of stale neighbours, within the tolerance.
 */
final class WindowLimits {
  /**
   * The hops of an individual, and the e-folds of a count, over which errors are taken to add up.
   */
  private static final double REMEMBERED_HOPS = 1000;

  private static final double REMEMBERED_FOLDS = 10;

  private WindowLimits() {}

  /** Infinite if no exchange is needed. */
  static double longest(StepNeeds needs, ToDoubleFunction<Kind> pace, double time) {
    double tolerance = needs.tolerance;
    double hops = pace.applyAsDouble(Kind.HOPS);
    double change = pace.applyAsDouble(Kind.CHANGE);
    if (hops == 0 && !needs.lagging && !needs.watchful) {
      return Double.POSITIVE_INFINITY;
    }
    // Totals err by the square of what a window holds.
    double windows =
        Math.max(Math.max(pace.applyAsDouble(Kind.ACTIVE_HOPS), hops / 2) / 0.95, change / 1.5)
            / Math.sqrt(tolerance);
    // A patch that responds within a window has too little variance before an exchange, and too
    // much after.
    windows = Math.max(windows, pace.applyAsDouble(Kind.RESPONSE) / (4 * tolerance));
    if (needs.strict) {
      // Between two exchanges a patch is off by up to half a window's net flux.
      double flux = Math.max(hops, pace.applyAsDouble(Kind.DECLINE));
      windows = Math.max(windows, Math.max(flux, needs.watchful ? change : 0) / (1.5 * tolerance));
      // Between a source and a sink, growth errs at the rate hops × (contrast × window)² / 12.
      double contrast = Math.max(hops + flux, change);
      windows =
          Math.max(
              windows,
              contrast * Math.sqrt(Math.min(hops * time, REMEMBERED_HOPS) / (4 * tolerance)));
    }
    if (needs.lagging) {
      // Half a window's lag slows each e-fold by its share of the turnover.
      double folds = Math.max(1, Math.min(change * time, REMEMBERED_FOLDS));
      windows = Math.max(windows, pace.applyAsDouble(Kind.TURNOVER) * folds / (0.7 * tolerance));
    }
    return 1 / windows;
  }

  /**
   * While empty patches fill, a window is a small share of the time since that began. The first
   * adds a tolerance's share to the emptiest patch.
   */
  static double whileFilling(StepNeeds needs, double filling, double elapsed) {
    return needs.strict
        ? needs.tolerance * Math.max(1 / filling, 1.5 * elapsed)
        : Double.POSITIVE_INFINITY;
  }
}
