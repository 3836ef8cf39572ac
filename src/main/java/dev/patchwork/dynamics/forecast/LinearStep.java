package dev.patchwork.dynamics.forecast;

/**
 * What a step does to the covariance of a patch's counts, in the linear noise approximation.
 *
 * @param slope A, the Jacobian times the step's length
 * @param noise Q, the covariance of the step's own firings
 */
record LinearStep(double[][] slope, double[][] noise) {
  static final LinearStep NONE = new LinearStep(new double[0][], new double[0][]);

  static LinearStep at(double[] state, NoiselessSteps steps) {
    double[] change = steps.change(state);
    double[][] noise = steps.noise();
    double[][] slope = new double[change.length][change.length];
    for (int s = 0; s < change.length; s++) {
      // Rates jump where a species runs out.
      if (state[s] >= 1) {
        double[] nearby = state.clone();
        nearby[s] *= 1 + 1e-6;
        double[] other = steps.change(nearby);
        for (int t = 0; t < change.length; t++) {
          slope[t][s] = (other[t] - change[t]) / (nearby[s] - state[s]);
        }
      }
    }
    return new LinearStep(slope, noise);
  }

  /** About the largest eigenvalue's size, from the traces of A², A³ and A⁴. */
  double radius() {
    double[][] square = times(slope, slope);
    return Math.max(
        Math.max(Math.sqrt(trace(slope, slope)), StrictMath.cbrt(trace(square, slope))),
        Math.sqrt(Math.sqrt(trace(square, square))));
  }

  /** By e^A, with Simpson's rule for the noise. */
  double[][] accurate(double[][] covariance) {
    double[][] half = exponential(0.5, 4);
    double[][] middle = carried(half, plus(covariance, 1.0 / 6, noise));
    return plus(carried(half, plus(middle, 4.0 / 6, noise)), 1.0 / 6, noise);
  }

  /** By a method's own rule, with so large a share of its error. */
  double[][] rough(double[][] covariance, int order, double share) {
    // The midpoint rule's second half sees the noise of its first.
    double[][] own =
        order == 1 ? noise : plus(scaled(0.5, noise), 0.5, carried(exponential(1, 1), noise));
    double[][] whole = plus(carried(exponential(1, order), covariance), 1, own);
    return plus(scaled(1 - share, accurate(covariance)), share, whole);
  }

  /** Taylor's series of e^(factor·A) up to a power, by Horner's rule. */
  private double[][] exponential(double factor, int powers) {
    double[][] sum = new double[slope.length][slope.length];
    for (int power = powers; power >= 0; power--) {
      sum = scaled(factor / (power + 1), times(slope, sum));
      for (int i = 0; i < sum.length; i++) {
        sum[i][i]++;
      }
    }
    return sum;
  }

  /** M·C·Mᵀ. */
  private static double[][] carried(double[][] map, double[][] covariance) {
    double[][] transposed = new double[map.length][map.length];
    for (int i = 0; i < map.length; i++) {
      for (int j = 0; j < map.length; j++) {
        transposed[i][j] = map[j][i];
      }
    }
    return times(times(map, covariance), transposed);
  }

  private static double[][] times(double[][] left, double[][] right) {
    double[][] product = new double[left.length][left.length];
    for (int i = 0; i < left.length; i++) {
      for (int k = 0; k < left.length; k++) {
        for (int j = 0; j < left.length; j++) {
          product[i][j] += left[i][k] * right[k][j];
        }
      }
    }
    return product;
  }

  private static double[][] scaled(double factor, double[][] matrix) {
    return plus(new double[matrix.length][matrix.length], factor, matrix);
  }

  private static double[][] plus(double[][] left, double factor, double[][] right) {
    double[][] sum = new double[left.length][left.length];
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j < left.length; j++) {
        sum[i][j] = left[i][j] + factor * right[i][j];
      }
    }
    return sum;
  }

  /** The size of the product's trace. */
  private static double trace(double[][] left, double[][] right) {
    double trace = 0;
    for (int i = 0; i < left.length; i++) {
      for (int k = 0; k < left.length; k++) {
        trace += left[i][k] * right[k][i];
      }
    }
    return Math.abs(trace);
  }
}
