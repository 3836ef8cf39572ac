package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.model.Reaction;
import dev.patchwork.scenario.NameScope.Sees;
import dev.patchwork.scenario.RangeRequirement.Range;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.InputLimits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads {@code reactions} and spells out mass action. */
final class ReactionReader {
  private final ReaderContext context;

  ReactionReader(ReaderContext context) {
    this.context = context;
  }

  List<Reaction> read(ConfigNode list) {
    List<ConfigNode> items = list.items(InputLimits.REACTIONS);
    NameRules names = new NameRules(items);
    List<Reaction> reactions = new ArrayList<>();
    for (ConfigNode item : items) {
      reactions.add(reaction(item.only("name", "equation", "rate", "propensity"), names));
    }
    return List.copyOf(reactions);
  }

  private Reaction reaction(ConfigNode item, NameRules names) {
    ConfigNode written = item.get("equation").required();
    Equation equation = equation(written);
    Map<Integer, Integer> reactants = indexed(equation.reactants(), written);
    Map<Integer, Integer> net = new TreeMap<>(indexed(equation.products(), written));
    reactants.forEach((species, count) -> net.merge(species, -count, Integer::sum));
    List<Reaction.Change> changes =
        net.entrySet().stream()
            .filter(change -> change.getValue() != 0)
            .map(change -> new Reaction.Change(change.getKey(), change.getValue()))
            .toList();
    ConfigNode rate = item.get("rate");
    if (rate.present() == item.get("propensity").present()) {
      item.reject("needs exactly one of rate (mass action) and propensity (the whole rate law)");
    }
    Expression propensity =
        context.scope().formula(item.get("propensity"), Sees.COUNTS, Constant.ONE);
    Expression limit = propensity;
    if (rate.present()) {
      Expression constant = context.formula(rate, Sees.COUNTS, Range.NOT_NEGATIVE);
      propensity = massAction(constant, reactants, true, rate);
      limit = massAction(constant, reactants, false, rate);
    }
    return new Reaction(
        names.of(item, equation.text()), equation.text(), changes, propensity, limit);
  }

  private static Equation equation(ConfigNode node) {
    try {
      return Equation.parse(node.text("->"));
    } catch (SyntaxException e) {
      node.reject(e.reason() + " in \"" + node.text("") + "\"");
      return new Equation(Map.of(), Map.of());
    }
  }

  private Map<Integer, Integer> indexed(Map<String, Integer> side, ConfigNode at) {
    Map<Integer, Integer> indexed = new LinkedHashMap<>();
    side.forEach(
        (name, count) ->
            context
                .scope()
                .species(name, at)
                .ifPresent(s -> indexed.put(((Slot) s).index(), count)));
    return indexed;
  }

  /** rate × Π n(n − 1)…(n − k + 1) / k!, or without {@code falling} its limit rate × Π n^k / k!. */
  private static Expression massAction(
      Expression rate, Map<Integer, Integer> reactants, boolean falling, ConfigNode at) {
    if (reactants.values().stream().mapToLong(k -> k).sum() > InputLimits.MASS_ACTION_ORDER) {
      at.reject("mass action has a limit of " + InputLimits.MASS_ACTION_ORDER + " reactants");
      return rate;
    }
    Expression product = rate;
    double orderings = 1;
    for (Map.Entry<Integer, Integer> reactant : reactants.entrySet()) {
      Expression count = new Slot(reactant.getKey());
      for (int taken = 0; taken < reactant.getValue(); taken++) {
        Expression left = Operator.SUBTRACT.of(count, new Constant(taken));
        product = Operator.MULTIPLY.of(product, falling && taken > 0 ? left : count);
        orderings *= taken + 1;
      }
    }
    product = orderings == 1 ? product : Operator.DIVIDE.of(product, new Constant(orderings));
    try {
      FormulaParser.checkSize(product);
    } catch (SyntaxException e) {
      at.reject(e.reason());
    }
    return product;
  }
}
