package dev.patchwork.theory;

import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.Reaction;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A pair's slow manifold: for each share f = n1 / (n1 + n2), the stationary state at that share.
 */
final class SlowManifold {
  private final RepresentativePatch habitat;
  private final ContinuousRates limit;
  private final ContinuousRates exact;
  private final StationarySolver balance;
  private final int first;
  private final int second;

  /**
   * What the reactions do to the share, each divided by f·(1 − f).
   *
   * @param selection the deterministic drift: the first type's per-head growth less the second's
   * @param noise the further drift that finite numbers cause
   */
  record Motion(double selection, double noise, double variance) {}

  SlowManifold(RepresentativePatch habitat, int first, int second) {
    this.habitat = habitat;
    this.first = first;
    this.second = second;
    limit = habitat.kinetics();
    exact = new ContinuousRates(habitat.pointModel(), Reaction::propensity);
    balance = new StationarySolver(habitat, first, second);
  }

  /** The point at a share, found from one nearby. */
  RepresentativePatch.Stationary at(double share, double[] nearby) throws BrokenAssumption {
    try {
      double[] state = balance.settle(share, nearby);
      return new RepresentativePatch.Stationary(state, balance.relaxation(share, state));
    } catch (BrokenAssumption e) {
      requireFreeShares();
      throw new BrokenAssumption("there is no stable slow manifold: a mixture " + e.reason());
    }
  }

  /**
   * Refuses a model in which changing the share at a fixed total would break a conservation law.
   */
  void requireFreeShares() throws BrokenAssumption {
    if (!balance.sharesAreFree()) {
      throw new BrokenAssumption("a conserved quantity counts the two types differently");
    }
  }

  boolean conservesTotal() {
    return balance.conservesTotal();
  }

  double total(double[] state) {
    return state[first] + state[second];
  }

  /**
   * Itô's rule for f. A reaction with changes ν moves f by j = (n2·ν1 − n1·ν2) / N² to first order,
   * and by −j·(ν1 + ν2) / N to second. Mass action's n·(n − 1) differs from its limit by as much as
   * that second term, so the difference counts as noise too.
   */
  Motion motion(double[] state) {
    double[] rates = rates(limit, state);
    double[] finite = rates(exact, state);
    double total = total(state);
    double mixed = state[first] * state[second] / (total * total);
    double selection = 0;
    double noise = 0;
    double variance = 0;
    for (int r = 0; r < limit.reactions().size(); r++) {
      int one = limit.amount(r, first);
      int two = limit.amount(r, second);
      double jump = one / state[first] - two / state[second];
      selection += jump * rates[r];
      noise += jump * (finite[r] - rates[r] - rates[r] * (one + two) / total);
      variance += jump * jump * mixed * rates[r];
    }
    return new Motion(selection, noise, variance);
  }

  /**
   * How much the types' per-head growth rates differ in their response to the total or to the
   * environment, relative to the strongest response or else to a given rate. Unless this is small,
   * fluctuations off the manifold change the share, which the reduction leaves out.
   */
  double mismatch(double[] state, double pace) {
    double step = 1e-5;
    List<int[]> directions = new ArrayList<>(List.of(new int[] {first, second}));
    IntStream.of(habitat.environment()).forEach(species -> directions.add(new int[] {species}));
    double[] base = growth(state);
    double difference = 0;
    double response = pace;
    for (int[] direction : directions) {
      double[] nearby = state.clone();
      IntStream.of(direction).forEach(species -> nearby[species] *= 1 + step);
      double[] moved = growth(nearby);
      double one = (moved[first] - base[first]) / step;
      double two = (moved[second] - base[second]) / step;
      difference = Math.max(difference, Math.abs(one - two));
      response = Math.max(response, Math.max(Math.abs(one), Math.abs(two)));
    }
    return difference / response;
  }

  /** Refuses a state in which a type other than these arises. */
  void requireClosed(double[] state, int one, int two) throws BrokenAssumption {
    double[] rates = rates(limit, state);
    for (int r = 0; r < limit.reactions().size(); r++) {
      if (rates[r] > 0 && habitat.changesOthers(r, one, two)) {
        throw new BrokenAssumption(
            limit.name(r) + " makes a type that is absent, so no type is ever lost for good");
      }
    }
  }

  private double[] growth(double[] state) {
    double[] growth = new double[state.length];
    limit.add(rates(limit, state), growth, 0);
    growth[first] /= state[first];
    growth[second] /= state[second];
    return growth;
  }

  static double[] rates(ContinuousRates kinetics, double[] state) {
    double[] rates = new double[kinetics.size()];
    kinetics.possibleRates(state, 0, rates);
    return rates;
  }
}
