package dev.patchwork.dynamics.steps;

import java.util.Arrays;
import java.util.List;

/**
 * How fast things can change in some patches, over a stretch of time.
 *
 * @param maxima over the patches: of each {@link Kind}, and then for each species of its flux, of
 *     that where it more than doubles or halves with time, and of 1 / count
 * @param rows for each patch in turn and each watched total: the least and the most drift of the
 *     patch's share, and its variance
 */
public record Paces(double[] maxima, double[] rows) {
  static final int ROW = 3;

  /** All but the last three are rates. */
  enum Kind {
    /** An individual's hops, and those of a species that is not passive. */
    HOPS,
    ACTIVE_HOPS,
    /** The most that the fullest patch's flux could add to the emptiest, as a share of it. */
    FILLING,
    /** The same where movement starts or stops. */
    SWITCHED_FILLING,
    /** A count's relative change by drift or noise, unless it is passive. */
    CHANGE,
    /**
     * How fast a patch undoes the scatter of an exchange, as far as that scatter makes its
     * variance.
     */
    RESPONSE,
    /** A mover's relative decline. */
    DECLINE,
    /** A count's events for each individual. */
    TURNOVER,
    /** The steps that the reactions need, where they take them together. */
    STEPS,
    /** See {@link Linearisation#cycling}. */
    CYCLING,
    /** One more than a species that is too scarce for Gaussian noise, or 0. */
    SCARCE,
    /** Likewise, unless it only drifts towards its loss, which the diffusion describes well. */
    HINGING
  }

  static final int KINDS = Kind.values().length;

  /** Each kind's maximum over all blocks. */
  static double[] overAll(List<Paces> blocks) {
    double[] all = blocks.get(0).maxima.clone();
    blocks.forEach(block -> Arrays.setAll(all, i -> Math.max(all[i], block.maxima[i])));
    for (int at = KINDS; at < all.length; at += ROW) {
      for (int i = 0; i < 2; i++) {
        int kind = Kind.FILLING.ordinal() + i;
        all[kind] = Math.max(all[kind], all[at + i] * all[at + 2]);
      }
    }
    return Arrays.copyOf(all, KINDS);
  }
}
