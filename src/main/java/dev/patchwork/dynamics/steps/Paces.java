package dev.patchwork.dynamics.steps;

/**
 * How fast things can change in some patches, over a stretch of time.
 *
 * @param maxima of each {@link Kind}, over the patches
 * @param rows for each patch in turn and each watched total: the least and the most drift of the patch's share, and its variance
 */
public record Paces(double[] maxima, double[] rows) {
  static final int ROW = 3;

  /** All but the last are rates. */
  enum Kind {
    /** An individual's hops, and those of a species that is not passive. */
    HOPS,
    ACTIVE_HOPS,
    /** The individuals that leave a patch or are touched by its neighbours. */
    FLUX,
    /** By how much that flux may change, where it more than doubles or halves with time. */
    SWITCHED_FLUX,
    /** A count's relative change by drift or noise, unless it is passive. */
    CHANGE,
    /** A mover's relative decline. */
    DECLINE,
    /** A count's events for each individual. */
    TURNOVER,
    /** The steps that the reactions need, where they take them together. */
    STEPS,
    /** One more than a species that is too scarce for Gaussian noise, or 0. */
    SCARCE
  }

  static final int KINDS = Kind.values().length;
}
