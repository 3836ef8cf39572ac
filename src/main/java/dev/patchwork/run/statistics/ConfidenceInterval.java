package dev.patchwork.run.statistics;

import org.apache.commons.math3.distribution.BetaDistribution;

/** A 95% interval. An end that is not known is NaN. */
public record ConfidenceInterval(double low, double high) {
  private static final double TAIL = 0.025;

  /** Clopper and Pearson's, for a probability. */
  public static ConfidenceInterval of(long count, long runs) {
    return new ConfidenceInterval(
        count == 0 ? 0 : quantile(TAIL, count, runs - count + 1),
        count == runs ? 1 : quantile(1 - TAIL, count + 1, runs - count));
  }

  private static double quantile(double probability, long alpha, long beta) {
    return new BetaDistribution(null, (double) alpha, (double) beta, 1e-18)
        .inverseCumulativeProbability(probability);
  }
}
