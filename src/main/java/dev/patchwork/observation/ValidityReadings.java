package dev.patchwork.observation;

import java.util.function.DoubleBinaryOperator;

/**
 * What an approximate method has measured of its own validity. The method gives each position its
 * meaning. Sums are of whole numbers, so merging gives the same bits in any order and layout.
 */
public record ValidityReadings(double[] maxima, double[] sums) {
  public static final ValidityReadings NONE = new ValidityReadings(new double[0], new double[0]);

  public boolean isEmpty() {
    return maxima.length == 0 && sums.length == 0;
  }

  /** The shorter lacks the last positions. */
  public ValidityReadings merge(ValidityReadings other) {
    return new ValidityReadings(
        merged(maxima, other.maxima, Math::max), merged(sums, other.sums, Double::sum));
  }

  private static double[] merged(double[] one, double[] other, DoubleBinaryOperator join) {
    double[] merged = (one.length > other.length ? one : other).clone();
    for (int i = 0; i < Math.min(one.length, other.length); i++) {
      merged[i] = join.applyAsDouble(one[i], other[i]);
    }
    return merged;
  }
}
