package dev.patchwork.theory;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;

/**
 * Two types in one patch, reduced to a diffusion of the first one's share along the slow manifold
 * (Constable, Rogers, McKane and Tarnita 2016).
 */
final class DiffusionReduction {
  /** How near the ends the share comes; at them, per-head rates are 0/0. */
  private static final double EDGE = 1e-9;

  private static final double[] SHARES =
      DoubleStream.of(FixationIntegral.spread(48)).map(f -> EDGE + f * (1 - 2 * EDGE)).toArray();

  // Each assumption is a ratio that should be small. Past these it is plainly not.
  private static final double MOST_SELECTION = 1.0 / 3;
  private static final double MOST_MISMATCH = 0.2;
  private static final double MOST_DRIFT = 0.5;

  /** Selection below this share of the birth rate is rounding error. */
  private static final double NEUTRAL = 1e-9;

  private final RepresentativePatch habitat;
  private final SlowManifold manifold;
  private final int first;
  private final int second;
  private final double[][] states = new double[SHARES.length][];
  private final SlowManifold.Motion[] motions = new SlowManifold.Motion[SHARES.length];
  private final FixationIntegral firstWins;
  private final FixationIntegral secondWins;
  private final FixationIntegral firstInvades;
  private final FixationIntegral secondInvades;
  private double strain;

  /** The manifold at a share, with the two parts of the first type's drift in individuals. */
  record Point(double[] state, double deterministic, double noise) {}

  DiffusionReduction(RepresentativePatch habitat, int first, int second) throws BrokenAssumption {
    this.habitat = habitat;
    this.first = first;
    this.second = second;
    manifold = new SlowManifold(habitat, first, second);
    trace();
    firstWins = fixation(motions, first);
    secondWins = fixation(motions, second);
    firstInvades = withMutant(first).map(m -> fixation(m, first)).orElse(firstWins);
    secondInvades = withMutant(second).map(m -> fixation(m, second)).orElse(secondWins);
  }

  private FixationIntegral fixation(SlowManifold.Motion[] along, int type) {
    double[] slopes =
        Stream.of(along).mapToDouble(m -> 2 * (m.selection() + m.noise()) / m.variance()).toArray();
    UnivariateFunction slope = new SplineInterpolator().interpolate(SHARES, slopes);
    // Not 1 − u(1 − f), which loses every digit of a small probability.
    return new FixationIntegral(type == first ? slope : share -> -slope.value(1 - share));
  }

  /** The motions with a mutant added to the residents, if a conserved total keeps it for good. */
  private Optional<SlowManifold.Motion[]> withMutant(int mutant) throws BrokenAssumption {
    if (!manifold.conservesTotal()) {
      return Optional.empty();
    }
    double[] state = alone(other(mutant)).clone();
    state[mutant] += 1;
    SlowManifold.Motion[] along = new SlowManifold.Motion[SHARES.length];
    for (int step = 0; step < SHARES.length; step++) {
      int node = mutant == first ? step : SHARES.length - 1 - step;
      state = manifold.at(SHARES[node], state).state();
      along[node] = manifold.motion(state);
    }
    return Optional.of(along);
  }

  private void trace() throws BrokenAssumption {
    double[] end = habitat.resident(first).state();
    double[] state = habitat.resident(second).state();
    if (!habitat.pointModel().model().interventions().isEmpty()) {
      throw new BrokenAssumption("interventions disturb the stationary state");
    }
    manifold.requireClosed(end, first, first);
    manifold.requireClosed(state, second, second);
    for (int i = 0; i < SHARES.length; i++) {
      RepresentativePatch.Stationary point = manifold.at(SHARES[i], state);
      state = point.state();
      states[i] = state;
      motions[i] = manifold.motion(state);
      manifold.requireClosed(state, first, second);
      requireSlow(point, motions[i]);
    }
    manifold.requireFreeShares();
    if (Math.abs(state[first] - end[first]) > 1e-3 * end[first]) {
      throw new BrokenAssumption("no single slow manifold joins the two stationary states");
    }
  }

  private void requireSlow(RepresentativePatch.Stationary point, SlowManifold.Motion motion)
      throws BrokenAssumption {
    double total = manifold.total(point.state());
    if (!(motion.variance() > 0)) {
      throw new BrokenAssumption("nobody is born or dies in the stationary state");
    }
    double pace = Math.min(point.relaxation(), births(total, motion));
    double selection = Math.abs(motion.selection()) / pace;
    if (selection > MOST_SELECTION) {
      throw new BrokenAssumption(
          "the types' per-head growth rates are not nearly equal: selection is not slow"
              + " beside births and the return to the slow manifold");
    }
    double mismatch = manifold.mismatch(point.state(), pace);
    if (mismatch > MOST_MISMATCH) {
      throw new BrokenAssumption(
          "the types' per-head growth rates are not nearly equal off the slow manifold:"
              + " they respond differently to crowding or to the environment");
    }
    if (total < 2 || motion.variance() > MOST_DRIFT * point.relaxation()) {
      throw new BrokenAssumption(
          "the population is too small, or relaxes too slowly: chance moves the share"
              + " about as fast as the state returns to the slow manifold");
    }
    strain = Math.max(strain, Math.max(selection, mismatch));
  }

  /** Per head, in effect: σ² = 2·births·f·(1 − f) / N. */
  private static double births(double total, SlowManifold.Motion motion) {
    return motion.variance() * total / 2;
  }

  int first() {
    return first;
  }

  int second() {
    return second;
  }

  int other(int type) {
    return type == first ? second : first;
  }

  /** The largest of the ratios that say how far the types are from growing equally. */
  double strain() {
    return strain;
  }

  /** A type's stationary state alone. */
  double[] alone(int type) {
    try {
      return habitat.resident(type).state();
    } catch (BrokenAssumption e) {
      throw new IllegalStateException("found when the manifold was traced", e);
    }
  }

  /** Births per head where a type is resident. */
  double births(int resident) {
    return births(alone(resident)[resident], motions[resident == first ? SHARES.length - 1 : 0]);
  }

  /** A type's deterministic per-head growth rate while it is rare. */
  double growth(int mutant) {
    return mutant == first ? selection(0) : 0 - selection(SHARES.length - 1);
  }

  private double selection(int node) {
    double floor = NEUTRAL * births(manifold.total(states[node]), motions[node]);
    return Math.abs(motions[node].selection()) <= floor ? 0 : motions[node].selection();
  }

  /** Whether a type's share grows deterministically anywhere on the manifold. */
  boolean gains(int type) {
    return IntStream.range(0, SHARES.length)
        .anyMatch(node -> type == first ? selection(node) > 0 : selection(node) < 0);
  }

  /** The probability that a type takes over from a share. */
  double fixation(int type, double share) {
    return share <= 0 || share >= 1 ? share : StrictMath.exp(wins(type).log(share));
  }

  /** ln φ, where φ = u(1 / (N + 1)): the mutant joins the resident's stationary count N. */
  double logInvasion(int mutant) {
    double residents = alone(other(mutant))[other(mutant)];
    return (mutant == first ? firstInvades : secondInvades).log(1 / (residents + 1));
  }

  private FixationIntegral wins(int type) {
    return type == first ? firstWins : secondWins;
  }

  /** The points (n1, n2) at which the manifold was traced. */
  List<double[]> curve() {
    return Stream.of(states).map(state -> new double[] {state[first], state[second]}).toList();
  }

  /** On the manifold n1 = h(f), so Itô's rule gives it the drift h′·μ + h″·σ²/2. */
  Point at(double share) throws BrokenAssumption {
    double step = 1e-4;
    if (share < step || share > 1 - step) {
      return new Point(alone(share < step ? second : first), 0, 0);
    }
    int node = Math.abs(Arrays.binarySearch(SHARES, share) + 1);
    double[] state = manifold.at(share, states[node]).state();
    double up = manifold.at(share + step, state).state()[first];
    double down = manifold.at(share - step, state).state()[first];
    double slope = (up - down) / (2 * step);
    double bend = (up - 2 * state[first] + down) / (step * step);
    bend = Math.abs(bend) < 1e-6 * manifold.total(state) ? 0 : bend;
    SlowManifold.Motion motion = manifold.motion(state);
    double floor = NEUTRAL * births(manifold.total(state), motion);
    double selection = Math.abs(motion.selection()) <= floor ? 0 : motion.selection();
    double noise = Math.abs(motion.noise()) <= NEUTRAL * motion.variance() ? 0 : motion.noise();
    double mixed = share * (1 - share);
    return new Point(
        state, mixed * slope * selection, mixed * (slope * noise + bend * motion.variance() / 2));
  }
}
