package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.formulas.UndefinedValues;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A default for {@code run.max-count} that allows for the largest population which a scenario
 * speaks of.
 */
public final class IntendedCount {
  /** Leaps get there in no time, so a lower bound would spare no wait. */
  private static final double UNDER_LEAP = 1e15;

  private final double[] parameters;
  private double largest;

  private IntendedCount(PointModel pointModel) {
    parameters = pointModel.parameters();
  }

  /** Ten times the largest number that a count is compared with, divided by or set to. */
  public static double of(Scenario scenario) {
    if (scenario.method().leaps()) {
      return UNDER_LEAP;
    }
    double most = 0;
    for (int point : IntStream.of(0, scenario.sweep().points() - 1).distinct().toArray()) {
      IntendedCount search = new IntendedCount(scenario.at(point));
      Set<Expression> seen = Collections.newSetFromMap(new IdentityHashMap<>());
      Stream.concat(
              scenario.population().formulas(),
              scenario.outcomes().stream().map(Definition::formula))
          .forEach(formula -> search.visit(formula, seen));
      for (Intervention intervention : scenario.model().interventions()) {
        intervention.set().stream()
            .filter(set -> set.target() instanceof Expression.Slot)
            .forEach(set -> search.note(set.value()));
        intervention.condition().forEach(condition -> search.visit(condition, seen));
      }
      most = Math.max(most, search.largest);
    }
    return Math.min(UNDER_LEAP, 10 * most);
  }

  private void visit(Expression formula, Set<Expression> seen) {
    if (formula instanceof Expression.Apply apply
        && !UndefinedValues.isGuard(apply)
        && seen.add(apply)) {
      apply.operands().forEach(operand -> visit(operand, seen));
      if (apply.operator() == Operator.DIVIDE || apply.operator().isComparison()) {
        for (int side = 0; side < (apply.operator() == Operator.DIVIDE ? 1 : 2); side++) {
          if (isFixed(apply.operand(1 - side))
              && apply.operand(side).anyLeaf(Expression.Slot.class::isInstance)) {
            note(apply.operand(1 - side));
          }
        }
      }
    }
  }

  private static boolean isFixed(Expression formula) {
    return !formula.anyLeaf(
        leaf -> !(leaf instanceof Expression.Constant || leaf instanceof Expression.Parameter));
  }

  private void note(Expression formula) {
    double value = isFixed(formula) ? formula.evaluate(parameters, 0, parameters) : 0;
    largest = Double.isFinite(value) ? Math.max(largest, value) : largest;
  }
}
