package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.time.WindowMeans;
import org.jspecify.annotations.Nullable;

/**
 * One patch's reactions over one step, by the weak trapezoidal method of Anderson and Mattingly
 * (2011): half a step at the first rates a, and half at 2a′ − a, where a′ are those in the middle.
 * Each reaction fires a Gaussian number of times, with mean and variance its rate × the time. Rates
 * that read the time count by their means over the whole step.
 */
final class LangevinStep {
  private final ContinuousRates rateLaws;
  private final @Nullable WindowMeans means;
  private final GaussianNoise noise;
  private final int species;

  /** Those of the latest {@link #evaluate}. */
  final double[] rates;

  private final double[] later;
  private final double[] firings;
  private final double[] middle;

  LangevinStep(
      ContinuousRates rateLaws, @Nullable WindowMeans means, GaussianNoise noise, int width) {
    this.rateLaws = rateLaws;
    this.means = means;
    this.noise = noise;
    species = rateLaws.size() - rateLaws.reactions().size();
    rates = new double[rateLaws.size()];
    later = new double[rates.length];
    firings = new double[rates.length];
    middle = new double[width];
  }

  /**
   * Finds the rates of a state without debts, as means between two times. Returns the first error
   * or −1.
   */
  int evaluate(double[] view, double from, double to) {
    return evaluate(view, from, to, rates);
  }

  private int evaluate(double[] view, double from, double to, double[] out) {
    if (means == null) {
      return rateLaws.possibleRates(view, 0, out);
    }
    means.evaluate(from, to, view, 0, out);
    return rateLaws.makePossible(view, 0, out);
  }

  /** Takes the state that was last evaluated, with its debts, through the step. */
  void take(double[] state, int offset, double from, double to) {
    fire(rates, (to - from) / 2, state, offset);
    for (int slot = 0; slot < middle.length; slot++) {
      middle[slot] = slot < species ? Math.max(0, state[offset + slot]) : state[offset + slot];
    }
    evaluate(middle, from, to, later);
    for (int r = 0; r < rateLaws.reactions().size(); r++) {
      later[r] = 2 * later[r] - rates[r];
    }
    fire(later, (to - from) / 2, state, offset);
  }

  /** A negative rate takes back some of the first half, which keeps the mean right near zero. */
  private void fire(double[] at, double length, double[] state, int offset) {
    for (int r = 0; r < rateLaws.reactions().size(); r++) {
      firings[r] = noise.normal(at[r] * length, at[r] * length);
    }
    rateLaws.add(firings, state, offset);
  }
}
