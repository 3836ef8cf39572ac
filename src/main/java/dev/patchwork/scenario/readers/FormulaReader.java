package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.scenario.formulas.FormulaOrder;
import dev.patchwork.scenario.formulas.NameRules;
import dev.patchwork.scenario.formulas.NameScope;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads {@code formulas} and {@code observables}. */
public final class FormulaReader {
  private FormulaReader() {}

  /** {@code order} has each formula after those that it uses, and may have other names too. */
  public static List<Definition> formulas(ConfigNode root, List<String> order, NameScope scope) {
    ConfigNode block = root.get("formulas");
    scope.announceObservables(root.get("observables").entries().keySet());
    Map<String, Expression> read = new HashMap<>();
    for (String name : order.stream().filter(block.entries()::containsKey).toList()) {
      ConfigNode node = block.get(name);
      NameRules.checkSpelling(name, node);
      scope
          .owner(name)
          .ifPresent(owner -> node.reject("'" + name + "' is already the name of " + owner));
      read.put(name, scope.formula(node, Sees.ANYTHING));
      scope.defineFormula(name, read.get(name));
    }
    return inOrder(block, read);
  }

  public static List<Definition> observables(ConfigNode block, NameScope scope) {
    Map<String, ConfigNode> nodes = new LinkedHashMap<>(block.entries());
    // N = N makes a column of the formula N, and is not defined through itself.
    List<String> order = new ArrayList<>();
    nodes.forEach(
        (name, node) -> {
          if (node.text("").strip().equals(name)
              && scope.owner(name).equals(Optional.of("a formula"))) {
            order.add(name);
          } else {
            scope
                .owner(name)
                .ifPresent(owner -> node.reject("'" + name + "' is already the name of " + owner));
          }
        });
    order.forEach(nodes::remove);
    order.addAll(FormulaOrder.sorted(nodes));
    if (block.present()) {
      block.origin().problems().throwIfAny();
    }
    for (String name : order) {
      NameRules.checkColumn(name, block.get(name));
      Expression written = scope.formula(block.get(name), Sees.TOTALS_AND_TIME);
      scope.defineObservable(name, scope.undefined().guarded(written));
    }
    return inOrder(block, scope.observables());
  }

  private static List<Definition> inOrder(ConfigNode block, Map<String, Expression> read) {
    return block.entries().keySet().stream()
        .map(name -> new Definition(name, read.getOrDefault(name, Expression.Constant.ONE)))
        .toList();
  }
}
