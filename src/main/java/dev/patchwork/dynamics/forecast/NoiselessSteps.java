package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.time.WindowMeans;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Steps of one patch's reactions without noise. Rates that read the time count by their means over
 * the step, so that no pulse is missed.
 */
public final class NoiselessSteps {
  private final ContinuousRates rateLaws;
  private final @Nullable WindowMeans means;
  private final int species;
  private final double maxCount;
  private final double[] rates;
  private double from;
  private double to;
  private long work;

  public NoiselessSteps(TrialSetup setup, ContinuousRates rateLaws) {
    this.rateLaws = rateLaws;
    means = rateLaws.means();
    species = setup.model().species().size();
    maxCount = setup.model().numerics().maxCount();
    rates = new double[rateLaws.size()];
  }

  /** Sets the times between which all that follows steps. */
  public void span(double start, double end) {
    from = start;
    to = end;
  }

  /** The number of rates that have been evaluated. */
  public long work() {
    return work;
  }

  /** The parts into which the last step was cut to follow the rates in time. */
  int pieces() {
    return means == null ? 1 : means.pieces();
  }

  /** The change of each count over the step, at a state's rates. */
  public double[] change(double[] state) {
    if (means == null) {
      rateLaws.possibleRates(state, 0, rates);
    } else {
      means.evaluate(from, to, state, 0, rates);
      rateLaws.makePossible(state, 0, rates);
    }
    work += (long) rates.length * pieces();
    for (int r = 0; r < rates.length; r++) {
      rates[r] *= to - from;
    }
    double[] change = new double[species];
    rateLaws.add(rates, change, 0);
    return change;
  }

  /** The covariance Σ ν·νᵀ·a·h of the last {@link #change}. */
  double[][] noise() {
    double[][] noise = new double[species][species];
    rateLaws.addCovariance(rates, noise);
    return noise;
  }

  /** A species' movement rate in the last {@link #change}, times the step's length. */
  double movement(int mover) {
    return rates[rateLaws.movement(mover)];
  }

  /** A new state, with a multiple of a change added to the counts. */
  public double[] plus(double[] state, double factor, double[] change) {
    double[] sum = state.clone();
    for (int s = 0; s < species; s++) {
      sum[s] = Math.max(0, Math.min(state[s] + factor * change[s], maxCount));
    }
    return sum;
  }

  /** The change by Euler's rule, by the midpoint rule, and by Runge and Kutta's of fourth order. */
  record Changes(double[] euler, double[] midpoint, double[] accurate) {
    double eulerError(int species) {
      return Math.abs(euler[species] - accurate[species]);
    }

    double[] ofOrder(int order) {
      return order == 1 ? euler : midpoint;
    }
  }

  Changes changes(double[] state) {
    double[] first = change(state);
    double[] second = change(plus(state, 0.5, first));
    double[] third = change(plus(state, 0.5, second));
    double[] fourth = change(plus(state, 1, third));
    double[] accurate = new double[species];
    Arrays.setAll(accurate, s -> (first[s] + 2 * (second[s] + third[s]) + fourth[s]) / 6);
    return new Changes(first, second, accurate);
  }
}
