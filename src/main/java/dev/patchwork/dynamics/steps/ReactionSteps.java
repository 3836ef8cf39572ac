package dev.patchwork.dynamics.steps;

import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.interventions.Intervention;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges a patch whose reactions take steps with Gaussian noise. For one thread. */
final class ReactionSteps {
  /** Below this a count's noise is over a fifth of it, and visibly not Gaussian. */
  static final int FEW = 20;

  /** Close to a threshold, steps shrink to this share of themselves. */
  private static final double SHORTEST = 0x1p-10;

  private final StepNeeds needs;
  private final int species;
  private final PatchMotion trial;
  final Linearisation slopes;
  private final BoundsProgram.Machine thresholds;
  private final int thresholdCount;

  /** The species that can bear on an outcome, or all where there is none. */
  private final BitSet judged;

  private final double[] other;
  private final double[] drift;
  private final double[] noise;
  private final double[] box;

  ReactionSteps(StepNeeds needs) {
    this.needs = needs;
    PointModel pointModel = needs.setup.pointModel();
    species = pointModel.model().species().size();
    trial = new PatchMotion(needs);
    slopes = new Linearisation(species, pointModel.width(), needs.tolerance, trial::drift);
    List<Expression> all = thresholds(needs);
    thresholds = Comparisons.overBox(all, pointModel.parameters()).new Machine();
    thresholdCount = all.size();
    judged = judged(needs);
    other = new double[pointModel.width()];
    drift = new double[species];
    noise = new double[species];
    box = new double[2 * other.length];
  }

  /** Those of the whens, the rates and the sums that outcomes read, in a patch's slots. */
  static List<Expression> thresholds(StepNeeds needs) {
    Model model = needs.setup.model();
    Stream<Expression> conditions =
        model.interventions().stream()
            .flatMap(Intervention::condition)
            .map(needs.setup.pointModel()::localise);
    return Comparisons.in(
        Stream.of(
                conditions, needs.rateLaws.laws().stream(), Comparisons.inWatchedTerms(needs.setup))
            .flatMap(formulas -> formulas),
        model.species().size());
  }

  private static BitSet judged(StepNeeds needs) {
    Model model = needs.setup.model();
    int species = model.species().size();
    BitSet read = new BitSet();
    IntStream.of(needs.watched).forEach(read::set);
    if (read.isEmpty()
        || read.length() > species
        || !model.interventions().isEmpty()
        || needs.lagging) {
      read.set(0, species);
    }
    for (int known = -1; known < read.cardinality(); ) {
      known = read.cardinality();
      for (Reaction reaction : needs.rateLaws.reactions()) {
        if (reaction.changes().stream().anyMatch(change -> read.get(change.species()))) {
          read.or(Comparisons.slots(List.of(reaction.propensity())));
        }
      }
    }
    return read.get(0, species);
  }

  /**
   * Steps a unit of time, for a state whose motion is known. No count changes by over the tolerance
   * in one.
   */
  double needed(double[] state, PatchMotion motion, double from, double to) {
    trial.during(from, to);
    System.arraycopy(state, 0, other, 0, other.length);
    for (int s = 0; s < species; s++) {
      other[s]++;
    }
    trial.drift(other, drift);
    System.arraycopy(trial.noise, 0, noise, 0, species);
    double steps = slopes.steps(other, drift, noise, from);
    for (int s = 0; s < species; s++) {
      double room = needs.tolerance * Math.max(state[s], StepNeeds.abundant(needs.setup.model()));
      // Growth from a few is as sensitive as from many.
      double growth = (drift[s] - motion.highest[s]) / needs.tolerance;
      steps = Math.max(steps, Math.max(motion.speed(s) / room, motion.noise[s] / (room * room)));
      steps = state[s] < room / needs.tolerance ? Math.max(steps, growth) : steps;
    }
    double most = steps / SHORTEST;
    while (thresholdCount > 0 && steps < most && !isClear(state, motion, 1 / steps)) {
      steps *= 2;
    }
    return steps;
  }

  private boolean isClear(double[] state, PatchMotion motion, double length) {
    for (int slot = 0; slot < other.length; slot++) {
      boolean count = slot < species;
      double spread = count ? StepNeeds.DEVIATIONS * Math.sqrt(motion.noise[slot] * length) : 0;
      box[2 * slot] =
          state[slot] + (count ? Math.min(0, motion.lowest[slot] * length) : 0) - spread;
      box[2 * slot + 1] =
          state[slot] + (count ? Math.max(0, motion.highest[slot] * length) : 0) + spread;
    }
    return Comparisons.areSettled(thresholds, thresholdCount, box);
  }

  /**
   * A species that changes while it has few individuals, unless they come much faster than one of
   * them acts; or −1.
   *
   * @param mayDrift whether one is let off whose births and deaths nearly balance, and that has no
   *     other gains
   */
  int scarce(double[] state, PatchMotion motion, boolean mayDrift) {
    for (int s = judged.nextSetBit(0); s >= 0; s = judged.nextSetBit(s + 1)) {
      if (state[s] < FEW && motion.noise[s] > 0) {
        System.arraycopy(state, 0, other, 0, other.length);
        other[s]++;
        trial.at(other);
        double effect = 0;
        for (int r = 0; r < needs.rateLaws.reactions().size(); r++) {
          effect += Math.abs(trial.most[r] - motion.most[r]);
        }
        double each = trial.noise[s] - motion.noise[s];
        boolean drifts =
            motion.speed(s) <= 3 * needs.tolerance * motion.noise[s]
                && motion.noise[s] <= (1 + 3 * needs.tolerance) * each * state[s];
        if (motion.highest[s] < FEW * effect && !(mayDrift && drifts)) {
          return s;
        }
      }
    }
    return -1;
  }
}
