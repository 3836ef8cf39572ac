package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.Initial;
import dev.patchwork.scenario.Requirement.Range;
import dev.patchwork.scenario.Scope.Sees;
import dev.patchwork.scenario.input.Node;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code initial} and the {@code patches} rules. */
final class InitialReader {
  private final Context context;
  private final Scope scope;

  InitialReader(Context context) {
    this.context = context;
    scope = context.scope();
  }

  Initial read(Node root, List<Initial.Column> table) {
    return new Initial(
        context.bySpecies(root.get("initial"), this::count), table, rules(root.get("patches")));
  }

  /** Only a constant is checked here: a formula counts only in the patches where it applies. */
  private Expression count(Node node) {
    Expression count = scope.formula(node, Sees.PLACE);
    return count instanceof Expression.Constant
        ? context.require(node, count, context.counts())
        : count;
  }

  private List<Initial.Rule> rules(Node list) {
    List<Initial.Rule> rules = new ArrayList<>();
    for (Node item : list.items()) {
      item.only("where", "initial", "parameters");
      Expression where = scope.formula(item.get("where"), Sees.PLACE, Expression.Constant.ONE);
      List<Assignment> assignments = new ArrayList<>();
      assignments.addAll(
          context.assignments(item.get("parameters"), scope::parameter, this::local));
      assignments.addAll(
          context.assignments(item.get("initial"), scope::species, (target, node) -> count(node)));
      rules.add(new Initial.Rule(where, List.copyOf(assignments)));
    }
    return List.copyOf(rules);
  }

  private Expression local(Expression parameter, Node node) {
    Expression value = scope.formula(node, Sees.PLACE);
    if (!(value instanceof Expression.Constant)) {
      context.require(node, parameter, Range.FINITE);
    }
    return value;
  }
}
