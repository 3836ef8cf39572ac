package dev.patchwork.random;

import java.util.function.DoubleSupplier;

/**
 * The distributions that formulas draw from. They use {@link StrictMath} alone, so that a seed
 * gives the same value on every machine.
 */
public enum Distribution {
  UNIFORM,
  NORMAL,
  LOGNORMAL,
  GAMMA,
  EXPONENTIAL,
  POISSON,
  BINOMIAL;

  /**
   * This seed and those below give typical values, for checks and estimates ahead of any replicate.
   */
  public static final double TYPICAL = -1;

  /** Seeds for one draw after another. Each is a whole number that a double holds. */
  public static DoubleSupplier seeds(long key) {
    long[] drawn = {0};
    return () -> (double) (RandomStreams.derive(key, drawn[0]++) >>> 11);
  }

  /**
   * The value for a seed, or NaN if the arguments are impossible. One with one argument ignores b.
   */
  public double draw(double a, double b, double seed) {
    if (!Double.isFinite(a) || !Double.isFinite(b) || !admits(a, b)) {
      return Double.NaN;
    }
    if (seed <= TYPICAL) {
      return typical(a, b, seed * -1e-7);
    }
    long[] stream = new long[2];
    RandomStreams.seed(stream, 0, (long) seed, 0);
    return switch (this) {
      case UNIFORM -> a + (b - a) * uniform(stream);
      case NORMAL -> a + b * normal(stream);
      case LOGNORMAL -> StrictMath.exp(a + b * normal(stream));
      case GAMMA -> b * gamma(a, stream);
      case EXPONENTIAL -> -a * StrictMath.log(uniform(stream));
      case POISSON -> PoissonSampler.draw(a, stream, 0);
      case BINOMIAL -> BinomialSampler.draw(Math.rint(a), b, stream, 0);
    };
  }

  private boolean admits(double a, double b) {
    return switch (this) {
      case UNIFORM -> a <= b;
      case NORMAL, LOGNORMAL -> b >= 0;
      case GAMMA -> a > 0 && b >= 0;
      case EXPONENTIAL -> a >= 0;
      case POISSON -> a >= 0 && a <= 0x1p53;
      case BINOMIAL -> a >= 0 && a <= 0x1p53 && isWhole(a) && b >= 0 && b <= 1;
    };
  }

  /**
   * A little off centre, so that it is not just the one value, such as 0, that a formula cannot
   * take.
   */
  private double typical(double a, double b, double shift) {
    return switch (this) {
      case UNIFORM -> a / 2 + b / 2 + shift * (b - a);
      case NORMAL -> a + shift * b;
      case EXPONENTIAL -> a * (1 + shift);
      case LOGNORMAL -> StrictMath.exp(a + shift * b);
      case GAMMA -> a * b * (1 + shift);
      case POISSON -> Math.ceil(a);
      case BINOMIAL -> Math.ceil(Math.rint(a) * b);
    };
  }

  /** Neither 0 nor 1. */
  private static double uniform(long[] stream) {
    return ((RandomStreams.next(stream, 0) >>> 12) + 0.5) * 0x1p-52;
  }

  /** Box and Muller (1958). */
  private static double normal(long[] stream) {
    return Math.sqrt(-2 * StrictMath.log(uniform(stream)))
        * StrictMath.cos(2 * Math.PI * uniform(stream));
  }

  /** Marsaglia and Tsang (2000), with scale 1. */
  private static double gamma(double shape, long[] stream) {
    if (shape < 1) {
      return gamma(shape + 1, stream) * StrictMath.pow(uniform(stream), 1 / shape);
    }
    double d = shape - 1.0 / 3;
    while (true) {
      double x = normal(stream);
      double root = 1 + x / Math.sqrt(9 * d);
      double v = root * root * root;
      if (v > 0 && StrictMath.log(uniform(stream)) < x * x / 2 + d * (1 - v + StrictMath.log(v))) {
        return d * v;
      }
    }
  }

  /** Whether a number is whole but for the rounding of the arithmetic that gave it. */
  public static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) <= 8 * Math.ulp(value);
  }
}
