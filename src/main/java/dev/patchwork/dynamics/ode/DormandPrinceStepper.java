package dev.patchwork.dynamics.ode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Adaptive Dormand–Prince 5(4) steps. A step is taken if its estimated error is small and {@link
 * RateBounds} finds nothing in it that the estimate could have missed. A library's integrator has
 * no place for that second test, and cannot take a step that is too short to show in the time.
 */
public final class DormandPrinceStepper {
  private static final double FIRST_LENGTH = 1e-6;
  private static final double SHORTEST = 1e-300;
  private static final double LONGEST = 1e300;

  /** A cut step ends this near the change that cut it, so that no stage reaches across. */
  private static final double APPROACH = 0.999;

  private static final double[][] STAGES = {
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
  };

  /** The shares of the step at which those stages lie. */
  private static final double[] NODES = {0.2, 0.3, 0.8, 8.0 / 9, 1, 1};

  private static final double[] ERROR = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
  };

  private final RateEquations equations;
  private final CountScales scales;
  private final RateBounds watch;
  private final DeepDeclines declines;
  private final double[][] slopes;
  private final double[] errors;
  private double[] from;
  private double[] to;
  private double proposal = FIRST_LENGTH;
  private int cuts;

  public DormandPrinceStepper(RateEquations equations) {
    this.equations = equations;
    scales = equations.scales();
    watch = new RateBounds(equations);
    declines = new DeepDeclines(equations);
    to = equations.counts();
    from = new double[to.length];
    errors = new double[to.length];
    slopes = new double[ERROR.length][to.length];
  }

  /** Has the next step start from these counts, with the parameters as they are now. */
  public void restart(double[] counts) {
    System.arraycopy(counts, 0, to, 0, to.length);
    equations.derive(to, slopes[STAGES.length]);
  }

  /** Takes a step of at most this length from the end of the last one, which is at a time. */
  public DormandPrinceStep advance(double start, double limit) {
    double[] spare = from;
    from = to;
    to = spare;
    spare = slopes[0];
    slopes[0] = slopes[STAGES.length];
    slopes[STAGES.length] = spare;
    scales.follow(from);
    declines.follow(from);
    double length = Math.min(proposal, limit);
    cuts = 0;
    while (true) {
      DormandPrinceStep step = attempt(start, length);
      double error = error(step, null);
      double reach = Double.isFinite(error) ? watch.reach(step) : 1;
      if (error > 1 && reach == 1) {
        error = error(step, watch.rounding(step));
      }
      double factor = Math.max(0.2, Math.min(10, 0.9 * StrictMath.pow(error, -0.2)));
      if ((error <= 1 && reach == 1) || length <= SHORTEST) {
        // A step that was cut short says nothing against a longer one.
        double next = Math.max(factor * length, length < proposal ? proposal : SHORTEST);
        proposal = Math.min(next, LONGEST);
        return step;
      }
      if (reach < 1) {
        proposal = length < proposal ? proposal : Math.max(reach, 0.5) * length;
        length *= reach * (++cuts > 2 ? 0.5 : APPROACH);
      } else {
        length *= factor;
        proposal = length;
      }
    }
  }

  DeepDeclines declines() {
    return declines;
  }

  /** How often the last step was cut at a change in a rate. */
  int cuts() {
    return cuts;
  }

  private DormandPrinceStep attempt(double start, double length) {
    for (int stage = 0; stage < STAGES.length; stage++) {
      combine(STAGES[stage], to);
      for (int i = 0; i < to.length; i++) {
        to[i] = from[i] + length * to[i];
      }
      equations.at(start + NODES[stage] * length);
      equations.derive(to, slopes[stage + 1]);
    }
    combine(ERROR, errors);
    return new DormandPrinceStep(start, length, from, to, slopes);
  }

  private void combine(double[] weights, double[] sum) {
    Arrays.fill(sum, 0);
    for (int stage = 0; stage < weights.length; stage++) {
      double weight = weights[stage];
      double[] slope = slopes[stage];
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weight * slope[i];
      }
    }
  }

  /**
   * The root mean square of the errors over their tolerances; infinite after an overflow.
   *
   * @param rounding the error in each count's rate of change that no shorter step would lessen
   */
  private double error(DormandPrinceStep step, double @Nullable [] rounding) {
    double squares = 0;
    int species = scales.species();
    for (int s = 0; s < species; s++) {
      for (int i = s; i < to.length; i += species) {
        double count = Math.max(Math.abs(from[i]), Math.abs(to[i]));
        double allowed =
            declines.isFollowed(i)
                ? CountScales.RELATIVE_ERROR * count
                : scales.tolerance(s, count);
        allowed += rounding == null ? 0 : step.length() * rounding[i];
        double share = Double.isFinite(to[i]) ? step.length() * errors[i] / allowed : Double.NaN;
        squares += share * share;
      }
    }
    return Double.isNaN(squares)
        ? Double.POSITIVE_INFINITY
        : Math.min(Double.MAX_VALUE, Math.sqrt(squares / to.length));
  }
}
