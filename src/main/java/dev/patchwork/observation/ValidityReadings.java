package dev.patchwork.observation;

import java.util.Arrays;

/**
 * What an approximate method has measured of its own validity. The method gives each position its
 * meaning. Sums are of whole numbers, so merging gives the same bits in any order and layout.
 */
public record ValidityReadings(double[] maxima, double[] sums) {
  public static final ValidityReadings NONE = new ValidityReadings(new double[0], new double[0]);

  public boolean isEmpty() {
    return maxima.length == 0 && sums.length == 0;
  }

  public ValidityReadings merge(ValidityReadings other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    ValidityReadings merged =
        new ValidityReadings(new double[maxima.length], new double[sums.length]);
    Arrays.setAll(merged.maxima, i -> Math.max(maxima[i], other.maxima[i]));
    Arrays.setAll(merged.sums, i -> sums[i] + other.sums[i]);
    return merged;
  }
}
