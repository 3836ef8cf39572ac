package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.kernel.LawForms;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Model;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.observation.ValidityReadings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures, step by step, how far a block's patches are from where the Langevin equations hold. */
final class ValidityMonitor {
  /** Below this a count's noise is over a fifth of it, and visibly not Gaussian. */
  static final int FEW = 20;

  /** Euler's stationary variance is too large by 1 / (1 − pace·window / 2): a third, here. */
  static final double LONGEST_STEP = 0.5;

  /** A species that breeds can be lost or founded from here, which shapes all that follows. */
  private static final int VERY_FEW = 10;

  // The groups of sums, each with an entry for every species. The reactions' entries follow.
  static final int ACTIVE = 0;
  static final int SMALL = 1;
  static final int VERY_SMALL = 2;
  static final int REACTIONS = 3;

  private final Watched watched;
  private final int species;

  /** Each species' hop probability, and then the share of it that a step removes. */
  private final double[] maxima;

  private final double[] sums;
  private final double[] written;

  /** What the blocks of a scenario share. */
  static final class Watched {

    private final ContinuousRates rateLaws;
    final List<Reaction> reactions;
    private final int species;

    /** For each species, pairs of a reaction and the amount that it adds, or takes. */
    private final int[][] gains;

    private final int[][] losses;
    final BitSet breeds = new BitSet();
    final BitSet moves = new BitSet();

    /** The reactions whose laws can be negative. */
    private final int[] signed;

    Watched(Model model, ContinuousRates rateLaws) {
      this.rateLaws = rateLaws;

      reactions = ((ReactionNetwork) model.population()).reactions();
      species = model.species().size();
      signed =
          IntStream.range(0, reactions.size())
              .filter(r -> LawForms.subtracts(reactions.get(r).propensity()))
              .toArray();
      List<IntStream.Builder> pairs =
          Stream.generate(IntStream::builder).limit(2L * species).toList();
      for (int r = 0; r < reactions.size(); r++) {
        for (Reaction.Change change : reactions.get(r).changes()) {
          pairs
              .get(change.species() + (change.amount() > 0 ? 0 : species))
              .add(r)
              .add(Math.abs(change.amount()));
          if (change.amount() > 0
              && reactions
                  .get(r)
                  .propensity()
                  .anyLeaf(new Expression.Slot(change.species())::equals)) {
            breeds.set(change.species());
          }
        }
      }
      gains = pairs.stream().limit(species).map(p -> p.build().toArray()).toArray(int[][]::new);
      losses = pairs.stream().skip(species).map(p -> p.build().toArray()).toArray(int[][]::new);
      for (int s = 0; s < species && model.space().patches() > 1; s++) {
        moves.set(s, model.moves(s));
      }
    }
  }

  ValidityMonitor(Watched watched) {
    this.watched = watched;
    species = watched.species;
    maxima = new double[2 * species];
    written = new double[watched.rateLaws.size()];
    sums = new double[REACTIONS * species + watched.reactions.size()];
  }

  void hop(int mover, double probability) {
    if (probability > maxima[mover]) {
      maxima[mover] = probability;
    }
  }

  /** Notes a step of this length, from these counts and at these rates. */
  void step(double[] counts, double[] rates, double length) {
    for (int s = 0; s < species; s++) {
      double lost = flow(watched.losses[s], rates);
      if (counts[s] >= FEW) {
        sums[ACTIVE * species + s]++;
        maxima[species + s] = Math.max(maxima[species + s], lost * length / counts[s]);
      } else if (lost + flow(watched.gains[s], rates) > 0
          || (counts[s] > 0 && watched.moves.get(s))) {
        sums[ACTIVE * species + s]++;
        sums[SMALL * species + s]++;
        sums[VERY_SMALL * species + s] += counts[s] < VERY_FEW ? 1 : 0;
      }
    }
    boolean evaluated = false;
    for (int r : watched.signed) {
      if (rates[r] == 0 && hasReactants(r, counts)) {
        if (!evaluated) {
          watched.rateLaws.written(counts, 0, written);
          evaluated = true;
        }
        sums[REACTIONS * species + r] += written[r] < 0 ? 1 : 0;
      }
    }
  }

  private boolean hasReactants(int reaction, double[] counts) {
    for (Reaction.Change change : watched.reactions.get(reaction).changes()) {
      if (change.amount() < 0 && counts[change.species()] <= 0) {
        return false;
      }
    }
    return true;
  }

  private static double flow(int[] pairs, double[] rates) {
    double flow = 0;
    for (int i = 0; i < pairs.length; i += 2) {
      flow += rates[pairs[i]] * pairs[i + 1];
    }
    return flow;
  }

  ValidityReadings take() {
    ValidityReadings readings = new ValidityReadings(maxima.clone(), sums.clone());
    Arrays.fill(maxima, 0);
    Arrays.fill(sums, 0);
    return readings;
  }
}
