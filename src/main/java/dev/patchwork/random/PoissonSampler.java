package dev.patchwork.random;

import java.util.stream.IntStream;

/**
 * Poisson draws for any mean up to 2^53: inversion below a mean of 10, and from there transformed
 * rejection with squeeze (PTRS, Hörmann 1993), whose cost does not grow with the mean.
 */
public final class PoissonSampler {
  private static final double INVERSION_MEAN = 10;

  /** exp(−k / 32). */
  private static final double[] DECAY =
      IntStream.range(0, (int) (32 * INVERSION_MEAN))
          .mapToDouble(k -> StrictMath.exp(-k / 32.0))
          .toArray();

  private PoissonSampler() {}

  /** From stream {@code index} of {@code random}. */
  public static double draw(double mean, long[] random, int index) {
    return mean < INVERSION_MEAN ? invert(mean, random, index) : reject(mean, random, index);
  }

  private static double invert(double mean, long[] random, int index) {
    double none = chanceOfNone(mean);
    while (true) {
      double u = RandomStreams.uniform(RandomStreams.next(random, index));
      double mass = none;
      for (int k = 0; mass > 0; k++) {
        if (u < mass) {
          return k;
        }
        u -= mass;
        mass *= mean / (k + 1);
      }
    }
  }

  /** exp(−mean) to the last few bits, and several times as fast as StrictMath's. */
  static double chanceOfNone(double mean) {
    int k = (int) (32 * mean);
    double x = k / 32.0 - mean;
    double tail = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040)));
    return DECAY[k] * (1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * tail))));
  }

  private static double reject(double mean, long[] random, int index) {
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    double squeeze = 0.9277 - 3.6224 / (b - 2);
    while (true) {
      double u = RandomStreams.uniform(RandomStreams.next(random, index)) - 0.5;
      double v = RandomStreams.uniform(RandomStreams.next(random, index));
      double edge = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / edge + b) * u + mean + 0.43);
      if (edge >= 0.07 && v <= squeeze) {
        return k;
      }
      double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
      if (k >= 0 && (edge >= 0.013 || v <= edge) && StrictMath.log(height) <= logMass(mean, k)) {
        return k;
      }
    }
  }

  /** ln P(k) by Stirling's series, arranged so that a large mean loses no digits. */
  private static double logMass(double mean, double k) {
    double gap = k + 1 - mean;
    return gap
        - k * StrictMath.log1p(gap / mean)
        - StrictMath.log(2 * Math.PI * (k + 1)) / 2
        - BinomialSampler.stirlingTail(k);
  }
}
