package dev.patchwork.dynamics.forecast;

/** How a method steps through time, as far as a forecast of its error needs to know. */
public interface MethodSteps {
  /** 1 for Euler's rule, and 2 for the midpoint rule. */
  int order();

  /** The length of the step from a patch's state; 0 where the method is exact. */
  double length(double[] state, double time);

  /** The count below which the method follows a species exactly. */
  double exactBelow();

  /** Where a stretch of the forecast should end that is to have about this length. */
  default double end(double time, double length) {
    return Math.max(Math.nextUp(time), time + length);
  }

  /** The window in which migrants hop at most once; 0 to leave that error out. */
  default double hopWindow() {
    return 0;
  }

  /** The window at whose middle they make all its hops, to second order; likewise. */
  default double splitWindow() {
    return 0;
  }

  /** The rates that {@link #length} evaluates, about. */
  default long work() {
    return 0;
  }

  /** The setting that the error follows. */
  Setting setting();

  /**
   * @param name its key in {@code run}
   * @param tooMuch what it is where the error is too large, such as "long"
   */
  record Setting(String name, String tooMuch, double value) {}
}
