package dev.patchwork.dynamics.kernel;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.space.Neighbourhood;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Tells from the totals that no reaction can fire in any patch, whatever the time and parameters.
 */
public final class Exhaustion {
  /** For each reaction, the species that it cannot do without. */
  private final Set<Set<Integer>> needs = new LinkedHashSet<>();

  public Exhaustion(PointModel pointModel) {
    Model model = pointModel.model();
    int species = model.species().size();
    if (!(model.population() instanceof ReactionNetwork network)) {
      IntStream.range(0, species).forEach(type -> needs.add(Set.of(type)));
      return;
    }
    RateSimplifier simplifier = new RateSimplifier(pointModel);
    boolean forced =
        model.readsTime()
            || model.interventions().stream().anyMatch(one -> !one.set().isEmpty())
            || model.forcing().environment().isPresent()
            || model.neighbourhood().isPresent();
    for (Reaction reaction : network.reactions()) {
      Expression law = pointModel.localise(reaction.propensity());
      Set<Integer> needed = RateSimplifier.factors(law, species);
      needed.removeIf(s -> !forced && !simplifier.vanishesWithout(law, s));
      reaction.changes().stream().filter(c -> c.amount() < 0).forEach(c -> needed.add(c.species()));
      model
          .neighbourhood()
          .ifPresent(
              linked ->
                  needed.addAll(
                      RateSimplifier.factors(withTerms(reaction.propensity(), linked), species)));
      needs.add(needed);
    }
  }

  /** With its term in place of each sum over links, as if all patches were one. */
  private static Expression withTerms(Expression law, Neighbourhood linked) {
    return law.mapLeaves(
        leaf -> {
          Expression plain = leaf.unprimed();
          return plain instanceof Expression.Parameter p && p.index() >= linked.firstParameter()
              ? withTerms(linked.sums().get(p.index() - linked.firstParameter()).term(), linked)
              : plain;
        });
  }

  public boolean holds(double[] totals) {
    return needs.stream().allMatch(needed -> needed.stream().anyMatch(s -> totals[s] <= 0));
  }

  /**
   * When the totals can never change again, although migrants or the environment keep a replicate
   * alive.
   */
  public Optional<Expression> endOf(TrialSetup setup) {
    Model model = setup.model();
    boolean applies =
        model.population() instanceof ReactionNetwork
            && (model.space().patches() > 1 || model.forcing().environment().isPresent())
            && !setup.watchesEnvironment()
            && !setup.goal().awaitsChange()
            && model.interventions().size() == setup.goal().change().stream().count()
            && model.forcing().transfers().isEmpty();
    if (!applies) {
      return Optional.empty();
    }
    // Migrants can still change a sum over patches that reads them.
    Set<Expression> moving = new LinkedHashSet<>();
    for (int slot : setup.watchedTerms()) {
      setup.patchTerm(slot).forEachLeaf(moving::add);
    }
    moving.removeIf(leaf -> !(leaf instanceof Expression.Slot count && model.moves(count.index())));
    return Optional.of(
        moving.isEmpty()
            ? condition()
            : Operator.AND.of(
                condition(),
                Operator.EQUAL.of(
                    FormulaParser.sum(List.copyOf(moving)), Expression.Constant.ZERO)));
  }

  /** {@link #holds} as a formula; never true if that would be too long to test at every event. */
  private Expression condition() {
    if (needs.contains(Set.of())
        || needs.stream().mapToInt(Set::size).sum() > JavaSource.METHOD_NODES / 10) {
      return Expression.Constant.ZERO;
    }
    return needs.stream()
        .map(
            needed ->
                needed.stream()
                    .map(s -> Operator.EQUAL.of(new Expression.Slot(s), Expression.Constant.ZERO))
                    .reduce(Operator.OR::of)
                    .orElseThrow())
        .reduce(Operator.AND::of)
        .orElse(Expression.Constant.ONE);
  }
}
