package dev.patchwork.dynamics.leap;

import dev.patchwork.random.BinomialSampler;
import dev.patchwork.random.PoissonSampler;
import dev.patchwork.random.RandomStreams;

/**
 * Draws what the frequent reactions do in a leap, by the trapezoidal method of Hu, Li and Min
 * (2011): half a leap at the first rates a, and half at 2a′ − a, where a′ are those in the middle.
 * Means and variances are right to second order.
 */
final class LeapFirings {
  /** A time inside a leap is found to one part in 2 to this power. */
  private static final int HALVINGS = 40;

  private final LeapModel model;
  private final LeapPlanner planner;

  /** The firings of each reaction in the two halves, and the state after them. */
  final double[][] halves;

  final double[] state;
  private final double[] before;
  private final double[] rates;

  LeapFirings(LeapModel model, LeapPlanner planner) {
    this.model = model;
    this.planner = planner;
    halves = new double[2][model.reactions];
    state = new double[model.width];
    before = new double[model.species];
    rates = new double[model.reactions];
  }

  /** From the planner's state, for the part of a leap of the planned length that has elapsed. */
  void draw(double since, double elapsed, double planned, long[] random, int index) {
    System.arraycopy(planner.state, 0, state, 0, state.length);
    for (int half = 0; half < 2; half++) {
      if (half == 1) {
        model.rates(state, since + elapsed / 2, rates);
      }
      for (int r = 0; r < rates.length; r++) {
        double rate = half == 0 ? planner.rates[r] : 2 * rates[r] - planner.rates[r];
        halves[half][r] =
            planner.leaps(r, planned) && rate > 0
                ? PoissonSampler.draw(rate * elapsed / 2, random, index)
                : 0;
      }
      apply(halves[half]);
    }
  }

  /**
   * Leaps are so short that a count all but never runs out. If one does, the firings that cannot be
   * are left out, and none is drawn again.
   */
  private void apply(double[] firings) {
    System.arraycopy(state, 0, before, 0, before.length);
    boolean overdrawn = false;
    for (int r = 0; r < firings.length; r++) {
      model.apply(r, firings[r], state);
    }
    for (int s = 0; s < before.length; s++) {
      overdrawn |= state[s] < 0;
    }
    if (overdrawn) {
      System.arraycopy(before, 0, state, 0, before.length);
      for (int r = 0; r < firings.length; r++) {
        for (int i = 0; i < model.changes[r].length; i += 2) {
          int amount = model.changes[r][i + 1];
          firings[r] =
              amount < 0
                  ? Math.min(firings[r], Math.floor(state[model.changes[r][i]] / -amount))
                  : firings[r];
        }
        model.apply(r, firings[r], state);
      }
    }
  }

  /**
   * Takes the state back to a share of the leap that was drawn. Firings are dealt to halves of
   * halves, each from a stream of its own, so all times in one leap agree.
   */
  void bridge(double share, long key) {
    System.arraycopy(planner.state, 0, state, 0, state.length);
    double[] done = new double[rates.length];
    long[] stream = new long[2];
    for (int r = 0; r < rates.length; r++) {
      boolean second = share >= 0.5;
      double open = halves[second ? 1 : 0][r];
      double rest = second ? 2 * share - 1 : 2 * share;
      long node = second ? 3 : 2;
      done[r] = second ? halves[0][r] : 0;
      for (int level = 1; level < HALVINGS && open > 0 && rest > 0; level++) {
        RandomStreams.seed(stream, 0, RandomStreams.derive(RandomStreams.derive(key, r), node), 0);
        double early = BinomialSampler.draw(open, 0.5, stream, 0);
        second = rest >= 0.5;
        done[r] += second ? early : 0;
        open = second ? open - early : early;
        rest = second ? 2 * rest - 1 : 2 * rest;
        node = 2 * node + (second ? 1 : 0);
      }
      done[r] += Math.rint(open * rest);
    }
    apply(done);
  }

  /**
   * One of the reactions that do not leap, by their rates in the state reached; −1 if none can
   * fire, or for the part of a ceiling that they leave over.
   */
  int single(double time, double planned, double ceiling, double uniform) {
    model.rates(state, time, rates);
    double total = 0;
    for (int r = 0; r < rates.length; r++) {
      rates[r] = planner.leaps(r, planned) ? 0 : rates[r];
      total += rates[r];
    }
    int chosen = -1;
    double point = uniform * Math.max(total, ceiling);
    if (point > total) {
      return -1;
    }
    for (int r = 0; r < rates.length && point >= 0; r++) {
      point -= rates[r];
      chosen = rates[r] > 0 ? r : chosen;
    }
    return chosen;
  }
}
