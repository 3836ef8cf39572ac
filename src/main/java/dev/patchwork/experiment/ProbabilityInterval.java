package dev.patchwork.experiment;

import org.apache.commons.math3.distribution.BetaDistribution;

/** A 95% Clopper–Pearson interval for a probability. */
public record ProbabilityInterval(double low, double high) {
  private static final double TAIL = 0.025;

  public static ProbabilityInterval of(long count, long runs) {
    return new ProbabilityInterval(
        count == 0 ? 0 : quantile(TAIL, count, runs - count + 1),
        count == runs ? 1 : quantile(1 - TAIL, count + 1, runs - count));
  }

  private static double quantile(double probability, long alpha, long beta) {
    return new BetaDistribution(null, (double) alpha, (double) beta, 1e-18)
        .inverseCumulativeProbability(probability);
  }
}
