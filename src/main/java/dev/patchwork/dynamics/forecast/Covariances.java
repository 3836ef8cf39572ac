package dev.patchwork.dynamics.forecast;

import java.util.List;

/**
 * The covariance of a patch's counts, by accurate steps and by the method's. The latter is carried
 * twice, as each way errs at times: along the accurate course, the variance of an epidemic's timing
 * fails to fade; along the method's own, a cycle is compared out of phase.
 */
final class Covariances {
  private double[][] accurate;
  private double[][] alongAccurate;
  private double[][] alongRough;

  Covariances(int species) {
    accurate = new double[species][species];
    alongAccurate = new double[species][species];
    alongRough = new double[species][species];
  }

  /**
   * With the linear steps from both courses' states, and so large a share of the method's error.
   */
  void step(LinearStep fromAccurate, LinearStep fromRough, int order, double share) {
    accurate = fromAccurate.accurate(accurate);
    alongAccurate = fromAccurate.rough(alongAccurate, order, share);
    alongRough = fromRough.rough(alongRough, order, share);
  }

  double deviation(int species) {
    return Math.sqrt(Math.max(0, accurate[species][species]));
  }

  /** Keeps a share of a species' departure from its mean. */
  void scale(int species, double share) {
    for (double[][] covariance : List.of(accurate, alongAccurate, alongRough)) {
      for (int s = 0; s < covariance.length; s++) {
        covariance[s][species] *= share;
        covariance[species][s] *= share;
      }
    }
  }

  /**
   * The logarithm of the method's standard deviation over the right one, as far as both ways agree.
   * Noise that the steps have inflated to the size of the count grows no further.
   */
  double error(int species, double count) {
    double one = error(alongAccurate, species, count);
    double other = error(alongRough, species, count);
    return one * other <= 0 ? 0 : Math.abs(one) < Math.abs(other) ? one : other;
  }

  private double error(double[][] rough, int species, double count) {
    double found = Math.max(1, Math.min(rough[species][species], count * count));
    return StrictMath.log(found / accurate[species][species]) / 2;
  }
}
