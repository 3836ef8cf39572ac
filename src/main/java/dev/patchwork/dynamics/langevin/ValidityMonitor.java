package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.HopProbabilityWarnings;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.Scenario;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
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

  /** The share of its time that any other species may spend at small counts. */
  private static final double TOLERATED = 0.05;

  // The groups of sums, each with an entry for every species. The reactions' entries follow.
  private static final int ACTIVE = 0;
  private static final int SMALL = 1;
  private static final int VERY_SMALL = 2;
  private static final int REACTIONS = 3;

  private final Model model;
  private final int species;

  /** Each species' hop probability, and then the share of it that a step removes. */
  private final double[] maxima;

  private final double[] sums;
  private final double[] written;

  /** What the blocks of a scenario share. */
  static final class Model {
    private final Scenario scenario;
    private final ContinuousRates rateLaws;
    private final List<Reaction> reactions;
    private final int species;

    /** For each species, pairs of a reaction and the amount that it adds, or takes. */
    private final int[][] gains;

    private final int[][] losses;
    private final BitSet breeds = new BitSet();
    private final BitSet moves = new BitSet();

    /** The reactions whose laws hold a subtraction. */
    private final int[] signed;

    Model(Scenario scenario, ContinuousRates rateLaws) {
      this.rateLaws = rateLaws;
      this.scenario = scenario;
      reactions = ((ReactionNetwork) scenario.population()).reactions();
      species = scenario.species().size();
      signed =
          IntStream.range(0, reactions.size())
              .filter(r -> subtracts(reactions.get(r).propensity()))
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
      for (int s = 0; s < species && scenario.space().patches() > 1; s++) {
        moves.set(s, !scenario.movement().get(s).equals(Expression.Constant.ZERO));
      }
    }

    private static boolean subtracts(Expression law) {
      return law instanceof Expression.Apply apply
          && (apply.operator() == Operator.SUBTRACT
              || apply.operator() == Operator.NEGATE
              || apply.operands().stream().anyMatch(Model::subtracts));
    }

    List<RunWarning> warnings(ValidityReadings readings) {
      List<RunWarning> warnings = new ArrayList<>(HopProbabilityWarnings.of(scenario, readings));
      if (!readings.isEmpty()) {
        smallCounts(readings.sums()).ifPresent(warnings::add);
        longStep(readings.maxima()).ifPresent(warnings::add);
        zeroedRates(readings.sums()).ifPresent(warnings::add);
      }
      return warnings;
    }

    private Optional<RunWarning> smallCounts(double[] sums) {
      IntToDoubleFunction share = s -> sums[SMALL * species + s] / sums[ACTIVE * species + s];
      List<Integer> scarce =
          IntStream.range(0, species)
              .filter(
                  s ->
                      share.applyAsDouble(s) > TOLERATED
                          || (breeds.get(s) && sums[VERY_SMALL * species + s] > 0))
              .boxed()
              .sorted(Comparator.comparingDouble(s -> -share.applyAsDouble(s)))
              .toList();
      if (scarce.isEmpty()) {
        return Optional.empty();
      }
      String named =
          scarce.stream()
              .limit(5)
              .map(
                  s ->
                      scenario.species().get(s)
                          + " for "
                          + NumberText.rounded(100 * share.applyAsDouble(s), 2)
                          + "% of its time")
              .collect(Collectors.joining(", "));
      return Optional.of(
          new RunWarning(
              "small counts",
              share.applyAsDouble(scarce.get(0)),
              "a patch held fewer than "
                  + FEW
                  + " of "
                  + named
                  + (scarce.size() > 5 ? ", and of " + (scarce.size() - 5) + " more species" : "")
                  + ". At such small counts sde can be far off, also in its means; use run.method = exact"
                  + (moves.isEmpty() ? "" : " or split")));
    }

    private Optional<RunWarning> longStep(double[] maxima) {
      return IntStream.range(0, species)
          .boxed()
          .max(Comparator.comparingDouble(s -> maxima[species + s]))
          .filter(s -> maxima[species + s] > LONGEST_STEP)
          .map(
              s ->
                  new RunWarning(
                      "long step",
                      maxima[species + s],
                      "one step of sde replaced or removed up to "
                          + NumberText.rounded(100 * maxima[species + s], 2)
                          + "% of "
                          + scenario.species().get(s)
                          + " during the run, which is too coarse; use a run.window well below "
                          + NumberText.rounded(
                              scenario.run().window().orElseThrow() / maxima[species + s], 2)
                          + ", or run.method = exact"));
    }

    private Optional<RunWarning> zeroedRates(double[] sums) {
      int first = REACTIONS * species;
      return IntStream.range(0, reactions.size())
          .boxed()
          .max(Comparator.comparingDouble(r -> sums[first + r]))
          .filter(r -> sums[first + r] > 0)
          .map(
              r ->
                  new RunWarning(
                      "rate taken as zero",
                      sums[first + r],
                      "sde took the rate of reaction '"
                          + reactions.get(r).name()
                          + "' as zero in "
                          + NumberText.exact(sums[first + r])
                          + " steps, as it was negative between two whole counts; check the result with run.method = exact"));
    }
  }

  ValidityMonitor(Model model) {
    this.model = model;
    species = model.species;
    maxima = new double[2 * species];
    written = new double[model.rateLaws.size()];
    sums = new double[REACTIONS * species + model.reactions.size()];
  }

  void hop(int mover, double probability) {
    if (probability > maxima[mover]) {
      maxima[mover] = probability;
    }
  }

  /** Notes a step of this length, from these counts and at these rates. */
  void step(double[] counts, double[] rates, double length) {
    for (int s = 0; s < species; s++) {
      double lost = flow(model.losses[s], rates);
      if (counts[s] >= FEW) {
        sums[ACTIVE * species + s]++;
        maxima[species + s] = Math.max(maxima[species + s], lost * length / counts[s]);
      } else if (lost + flow(model.gains[s], rates) > 0 || (counts[s] > 0 && model.moves.get(s))) {
        sums[ACTIVE * species + s]++;
        sums[SMALL * species + s]++;
        sums[VERY_SMALL * species + s] += counts[s] < VERY_FEW ? 1 : 0;
      }
    }
    boolean evaluated = false;
    for (int r : model.signed) {
      if (rates[r] == 0 && hasReactants(r, counts)) {
        if (!evaluated) {
          model.rateLaws.written(counts, 0, written);
          evaluated = true;
        }
        sums[REACTIONS * species + r] += written[r] < 0 ? 1 : 0;
      }
    }
  }

  private boolean hasReactants(int reaction, double[] counts) {
    for (Reaction.Change change : model.reactions.get(reaction).changes()) {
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
