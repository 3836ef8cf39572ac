package dev.patchwork.dynamics.steps;

import dev.patchwork.expression.NumberText;

/**
 * The two stages of an exchange. Together they are Heun's rule for the random walk, 1 + Q + Q²/2,
 * which is right to second order and keeps the mean number of hops.
 */
public enum Hop {
  /** Anybody may leave. */
  FIRST,

  /** Those who have just landed may go on. */
  SECOND;

  /** A fault's cause, where a window holds no possible number of hops. */
  public static String impossible(String mover, double hops, double window) {
    return "the movement of "
        + mover
        + (hops > 1 && hops < Double.MAX_VALUE
            ? " rose faster than the steps could follow (give run.window = "
                + NumberText.roundedDown(0.05 * window / hops, 1)
                + ")"
            : " has rate " + NumberText.rounded(hops / window, 6));
  }

  /** The chance of this hop, where an individual makes so many hops in a window on average. */
  public double chance(double hops) {
    return this == FIRST ? hops * (1 - hops / 2) : hops / (2 - hops);
  }
}
