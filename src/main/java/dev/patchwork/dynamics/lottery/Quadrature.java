package dev.patchwork.dynamics.lottery;

import java.util.Arrays;

/**
 * A fixed rule for integrals over t from 0 to ∞ of mixtures of e^(−a·t): the trapezoidal rule in u,
 * where t = exp(u − e^−u). It gives 1/a to a relative error of 1e-11 for every a up to 1, and 1e-7
 * at a = 10. Each factor of ten by which the smallest a falls costs seven more nodes.
 */
final class Quadrature {
  /** A term e^−REACH of the whole is left out. */
  static final double REACH = 28;

  private static final double FIRST = -3;
  private static final double STEP = 0.33;

  /** Enough for t = 1e300, which covers all that {@link PatchTraits} admits. */
  private static final int NODES = 2103;

  private static final double[] NODE = new double[NODES];
  private static final double[] WEIGHT = new double[NODES];

  static {
    for (int k = 0; k < NODES; k++) {
      double u = FIRST + k * STEP;
      double squeeze = StrictMath.exp(-u);
      NODE[k] = StrictMath.exp(u - squeeze);
      WEIGHT[k] = STEP * NODE[k] * (1 + squeeze);
    }
  }

  private Quadrature() {}

  static double node(int k) {
    return NODE[k];
  }

  static double weight(int k) {
    return WEIGHT[k];
  }

  /** How many nodes it takes when no a is smaller than this. */
  static int nodes(double slowest) {
    int found = Arrays.binarySearch(NODE, REACH / slowest);
    return Math.min(NODES, Math.abs(found) + 1);
  }

  /** A power of two that brings a rate into [1/2, 1). */
  static double scale(double rate) {
    return Math.scalb(0.5, -Math.getExponent(rate));
  }
}
