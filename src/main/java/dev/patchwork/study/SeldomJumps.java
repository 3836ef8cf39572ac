package dev.patchwork.study;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Jump;
import dev.patchwork.model.Model;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.RunWarning;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Bounds what splitting cannot see: a route that begins with a reaction that fires too seldom for
 * any trajectory to take it. Its probability is at most the reaction's integrated rate. A
 * trajectory's duration, times the rate at a random moment of it, estimates that without bias.
 */
final class SeldomJumps {
  /** The trajectories of a round that are probed, about. */
  static final int PROBES = 16;

  /** With fewer firings to expect at a level, all the repeats may see none. */
  private static final double FIRINGS = 4;

  private static final int USUAL_REPEATS = 40;

  private final List<Jump> jumps;
  private final int firstRate;
  private final long repeats;

  /**
   * By jump: at the present level its integrated rate and its highest, and what the repeat has left
   * unexplored.
   */
  private final double[] integrals;

  private final double[] highest;
  private final double[] unexplored;
  private double duration;

  /** The species that nothing reads, such as a count of the dead. */
  private final BitSet idle = new BitSet();

  SeldomJumps(Scenario scenario) {
    Model written = scenario.model().written();
    jumps = Jump.of(written.population(), written.forcing(), written.movement(), written.space());
    firstRate = scenario.model().measures() - jumps.size();
    repeats = Math.min(USUAL_REPEATS, scenario.run().replicates());
    integrals = new double[jumps.size()];
    highest = new double[jumps.size()];
    unexplored = new double[jumps.size()];
    List<Expression> terms = scenario.model().readouts().patchTerms();
    idle.set(
        0,
        written.interventions().isEmpty()
                && scenario.model().neighbourhood().isEmpty()
                && written.population().derived().isEmpty()
            ? written.species().size()
            : 0);
    Stream.of(
            written.population().formulas(),
            written.movement().stream(),
            terms.stream(),
            scenario.outcomes().stream().map(Definition::formula))
        .flatMap(formulas -> formulas)
        .forEach(
            formula ->
                formula.forEachLeaf(
                    leaf -> {
                      if (leaf.unprimed() instanceof Expression.Slot slot) {
                        idle.clear(slot.index());
                      }
                    }));
    written.types().forEach(idle::clear);
  }

  boolean any() {
    return !jumps.isEmpty();
  }

  /** Counts a trajectory of the present level. */
  void ran(double time) {
    duration += time;
  }

  /**
   * Takes the totals at a random moment of a trajectory, which stands for its duration times a
   * probability.
   */
  void probe(double exposure, double[] totals) {
    for (int j = 0; j < integrals.length; j++) {
      double rate = totals[firstRate + j];
      if (rate > 0) {
        integrals[j] += exposure * rate;
        highest[j] = Math.max(highest[j], rate);
      }
    }
  }

  void endLevel() {
    IntPredicate isSeldom = j -> highest[j] * duration * (double) repeats < FIRINGS;
    Map<Integer, Integer> common = new HashMap<>();
    IntStream.range(0, jumps.size())
        .filter(isSeldom.negate())
        .forEach(
            j ->
                jumps
                    .get(j)
                    .change()
                    .forEach(
                        (species, amount) -> common.merge(species, Math.abs(amount), Math::max)));
    for (int j = 0; j < integrals.length; j++) {
      if (integrals[j] > 0 && !isOrdinary(jumps.get(j).change(), common)) {
        unexplored[j] += integrals[j];
      }
    }
    Arrays.fill(integrals, 0);
    Arrays.fill(highest, 0);
    duration = 0;
  }

  /**
   * Whether it changes each count by no more than two common reactions do. Trajectories then get to
   * such states anyway, and far more often.
   */
  private boolean isOrdinary(Map<Integer, Integer> change, Map<Integer, Integer> common) {
    return change.entrySet().stream()
        .allMatch(
            one ->
                (one.getKey() >= 0 && idle.get(one.getKey()))
                    || Math.abs(one.getValue()) <= 2 * common.getOrDefault(one.getKey(), 0));
  }

  /** The probability of all unexplored routes is at most this. */
  double bound() {
    return DoubleStream.of(unexplored).sum();
  }

  /** Says why the interval is wide, if the bound matters beside the repeat's estimate. */
  Optional<RunWarning> warning(double estimate) {
    return IntStream.range(0, jumps.size())
        .boxed()
        .max(Comparator.comparingDouble(j -> unexplored[j]))
        .filter(j -> estimate > 0 && unexplored[j] > estimate / 10)
        .map(
            j ->
                new RunWarning(
                    "seldom reaction",
                    unexplored[j],
                    jumps.get(j).name()
                        + " fires too seldom for run.rare to follow, so the probability is that without it, and the interval reaches up to the chance that it fires. To measure its part, raise its rate until plain replicates show it, and scale that result down"));
  }
}
