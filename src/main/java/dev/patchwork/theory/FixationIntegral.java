package dev.patchwork.theory;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;

/**
 * Where a diffusion on [0, 1] ends: u(f) ∝ ∫₀^f exp(−ψ), with ψ′ = 2μ/σ². All is kept in
 * logarithms, since ψ grows with the population size.
 */
final class FixationIntegral {
  private static final int PIECES = 512;

  /** Crowded towards both ends, where a single mutant's fate is decided. */
  private static final double[] EDGES = spread(PIECES);

  private final double[] potential = new double[PIECES + 1];
  private final double[] below = new double[PIECES + 1];

  /** From 2μ/σ² as a function of the share. */
  FixationIntegral(UnivariateFunction slope) {
    below[0] = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < PIECES; i++) {
      double width = EDGES[i + 1] - EDGES[i];
      potential[i + 1] = potential[i] + width * slope.value(EDGES[i] + width / 2);
      below[i + 1] = upTo(i, width);
    }
  }

  /** Chebyshev's points on [0, 1], ends included. */
  static double[] spread(int pieces) {
    return IntStream.rangeClosed(0, pieces)
        .mapToDouble(i -> (1 - StrictMath.cos(Math.PI * i / pieces)) / 2)
        .toArray();
  }

  /** ln u(f), for 0 &lt; f &lt; 1. */
  double log(double share) {
    int piece = -Arrays.binarySearch(EDGES, share) - 2;
    double reached = piece < 0 ? below[-piece - 2] : upTo(piece, share - EDGES[piece]);
    return reached - below[PIECES];
  }

  /** ln ∫ exp(−ψ) from 0 to some way into a piece, across which ψ is taken as straight. */
  private double upTo(int piece, double width) {
    double rise =
        (potential[piece + 1] - potential[piece]) * width / (EDGES[piece + 1] - EDGES[piece]);
    double part = StrictMath.log(width) - potential[piece] + logMean(-rise);
    double larger = Math.max(part, below[piece]);
    return larger + StrictMath.log1p(StrictMath.exp(Math.min(part, below[piece]) - larger));
  }

  /** ln(expm1(x) / x), without overflow and also at 0. */
  static double logMean(double x) {
    double size = Math.abs(x);
    return size == 0 ? 0 : Math.max(x, 0) + StrictMath.log(-StrictMath.expm1(-size) / size);
  }
}
