package dev.patchwork.dynamics.split;

/**
 * The two stages of an exchange. Together they are Heun's rule for the random walk, 1 + Q + Q²/2,
 * which is right to second order and keeps the mean number of hops.
 */
enum Hop {
  /** Anybody may leave. */
  FIRST,

  /** Those who have just landed may go on. */
  SECOND,

  /** In place of both, where {@link ExchangeTimes#hopsTwice} forbids them. */
  ONLY;

  /** The chance of this hop, where an individual makes so many hops in a window on average. */
  double chance(double hops) {
    return this == ONLY ? hops : this == FIRST ? hops * (1 - hops / 2) : hops / (2 - hops);
  }
}
