package dev.patchwork.random;

/**
 * Binomial draws for any n up to 2^53: inversion below a mean of 10, and from there transformed
 * rejection with squeeze (BTRS, Hörmann 1993), whose cost does not grow with n.
 */
public final class BinomialSampler {
  private static final double INVERSION_MEAN = 10;
  private static final double[] STIRLING_TAIL = new double[16];

  static {
    double logFactorial = 0;
    for (int k = 0; k < STIRLING_TAIL.length; k++) {
      double stirling =
          (k + 0.5) * StrictMath.log(k + 1) - (k + 1) + StrictMath.log(2 * Math.PI) / 2;
      STIRLING_TAIL[k] = logFactorial - stirling;
      logFactorial += StrictMath.log(k + 1);
    }
  }

  private BinomialSampler() {}

  /** The number of successes in n trials, from stream {@code index} of {@code random}. */
  public static double draw(double n, double p, long[] random, int index) {
    if (n == 0 || p <= 0) {
      return 0;
    }
    if (p > 0.5) {
      return n - draw(n, 1 - p, random, index);
    }
    return n * p < INVERSION_MEAN ? invert(n, p, random, index) : reject(n, p, random, index);
  }

  private static double invert(double n, double p, long[] random, int index) {
    double none = StrictMath.exp(n * StrictMath.log1p(-p));
    double odds = p / (1 - p);
    while (true) {
      double u = RandomStreams.uniform(RandomStreams.next(random, index));
      double mass = none;
      for (int k = 0; mass > 0; k++) {
        if (u < mass) {
          return k;
        }
        u -= mass;
        mass *= odds * (n - k) / (k + 1);
      }
    }
  }

  private static double reject(double n, double p, long[] random, int index) {
    double deviation = Math.sqrt(n * p * (1 - p));
    double b = 1.15 + 2.53 * deviation;
    double a = -0.0873 + 0.0248 * b + 0.01 * p;
    double squeeze = 0.92 - 4.2 / b;
    while (true) {
      double u = RandomStreams.uniform(RandomStreams.next(random, index)) - 0.5;
      double v = RandomStreams.uniform(RandomStreams.next(random, index));
      double edge = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / edge + b) * u + n * p + 0.5);
      if (k >= 0 && k <= n) {
        if (edge >= 0.07 && v <= squeeze) {
          return k;
        }
        double height = v * (2.83 + 5.1 / b) * deviation / (a / (edge * edge) + b);
        if (StrictMath.log(height) <= logRatioToMode(n, p, k)) {
          return k;
        }
      }
    }
  }

  /** ln P(k) − ln P(mode) by Stirling's series, arranged so that large n loses no digits. */
  private static double logRatioToMode(double n, double p, double k) {
    double mode = Math.floor((n + 1) * p);
    double gap = k - mode;
    return gap * StrictMath.log(p / (1 - p) * (n - k + 1) / (k + 1))
        - (mode + 0.5) * StrictMath.log1p(gap / (mode + 1))
        + (n - mode + 0.5) * StrictMath.log1p(gap / (n - k + 1))
        + stirlingTail(mode)
        + stirlingTail(n - mode)
        - stirlingTail(k)
        - stirlingTail(n - k);
  }

  /** ln k! less Stirling's formula for Γ(k + 1). */
  static double stirlingTail(double k) {
    if (k < STIRLING_TAIL.length) {
      return STIRLING_TAIL[(int) k];
    }
    double square = (k + 1) * (k + 1);
    return (1.0 / 12 - (1.0 / 360 - 1.0 / 1260 / square) / square) / (k + 1);
  }
}
