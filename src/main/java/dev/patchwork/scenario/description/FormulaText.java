package dev.patchwork.scenario.description;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaPrinter;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.formulas.PatchTerms;
import dev.patchwork.scenario.formulas.UndefinedValues;
import java.util.IdentityHashMap;
import java.util.List;

/** Writes a scenario's formulas with its names. */
final class FormulaText {
  private final Scenario scenario;
  private final List<String> species;
  private final IdentityHashMap<Expression, String> named = new IdentityHashMap<>();

  FormulaText(Scenario scenario) {
    this.scenario = scenario;
    species = scenario.species();
    scenario.model().readouts().formulas().stream()
        .filter(f -> f.formula() instanceof Expression.Apply)
        .forEach(f -> named.put(f.formula(), f.name()));
    scenario.model().readouts().observables().stream()
        .filter(f -> f.formula() instanceof Expression.Apply)
        .forEach(f -> named.putIfAbsent(f.formula(), f.name()));
  }

  /** Named formulas keep their names, except the one that is being defined. */
  String text(Expression formula, boolean defining) {
    Expression shown =
        defining && formula instanceof Expression.Apply apply
            ? new Expression.Apply(apply.operator(), apply.operands())
            : formula;
    return FormulaPrinter.text(unguarded(shown), this::name, named);
  }

  private Expression unguarded(Expression formula) {
    if (!(formula instanceof Expression.Apply apply) || named.containsKey(formula)) {
      return formula;
    }
    return apply.operator() == Operator.AND && UndefinedValues.isGuard(apply.operand(1))
        ? unguarded(apply.operand(0))
        : apply.map(this::unguarded);
  }

  private String name(Expression leaf) {
    if (leaf instanceof Expression.Slot slot) {
      int term = slot.index() - scenario.model().firstPatchTerm();
      return term < 0
          ? species.get(slot.index())
          : sum(scenario.model().readouts().patchTerms().get(term));
    }
    if (leaf instanceof Expression.Primed other) {
      return name(other.leaf()) + "'";
    }
    if (leaf instanceof Expression.Gathered sum) {
      return "neighbours(" + text(sum.term(), false) + ")";
    }
    if (leaf instanceof Expression.LinkValue column) {
      return column.name();
    }
    if (leaf instanceof Expression.Named patch) {
      return "(name == '" + patch.name().replace("'", "''") + "')";
    }
    if (leaf instanceof Expression.SeriesValue value) {
      return scenario.model().forcing().series().get(value.index()).name();
    }
    return leaf instanceof Expression.Parameter parameter
        ? scenario.parameters().get(parameter.index()).name()
        : ((Expression.Place) leaf).key();
  }

  private String sum(Expression term) {
    return term instanceof Expression.Apply apply
            && apply.operator() == Operator.IF
            && term.equals(PatchTerms.firstPatchTerm(apply.operand(1)))
            && scenario.model().readsEnvironment(term)
        ? text(apply.operand(1), false)
        : "total(" + text(term, false) + ")";
  }
}
