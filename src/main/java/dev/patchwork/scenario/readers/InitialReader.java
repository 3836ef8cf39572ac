package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.InitialState;
import dev.patchwork.scenario.formulas.NameScope;
import dev.patchwork.scenario.formulas.RangeRequirement.Range;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code initial} and the {@code patches} rules. */
public final class InitialReader {
  private final ReaderContext context;
  private final NameScope scope;

  public InitialReader(ReaderContext context) {
    this.context = context;
    scope = context.scope();
  }

  public InitialState read(ConfigNode root, List<InitialState.Column> table) {
    return new InitialState(
        context.bySpecies(root.get("initial"), this::count), table, rules(root.get("patches")));
  }

  /** Only a constant is checked here: a formula counts only in the patches where it applies. */
  private Expression count(ConfigNode node) {
    Expression count = scope.formula(node, Sees.PLACE_AND_CHANCE);
    return count instanceof Expression.Constant
        ? context.require(node, count, context.counts())
        : count;
  }

  private List<InitialState.Rule> rules(ConfigNode list) {
    List<InitialState.Rule> rules = new ArrayList<>();
    for (ConfigNode item : list.items()) {
      Expression where = scope.condition(item.get("where"), Sees.PLACE_AND_CHANCE);
      List<Assignment> assignments = new ArrayList<>();
      assignments.addAll(
          context.assignments(item.get("parameters"), scope::parameter, this::local));
      assignments.addAll(
          context.assignments(item.get("initial"), scope::species, (target, node) -> count(node)));
      rules.add(new InitialState.Rule(where, List.copyOf(assignments)));
    }
    return List.copyOf(rules);
  }

  private Expression local(Expression parameter, ConfigNode node) {
    Expression value = scope.formula(node, Sees.PLACE_AND_CHANCE);
    if (!(value instanceof Expression.Constant)) {
      context.require(node, parameter, Range.FINITE);
    }
    return value;
  }
}
