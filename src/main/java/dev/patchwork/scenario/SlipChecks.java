package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Scenario;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.List;

/** Gathers the formulas whose slips show only once the whole scenario is read, and checks them. */
final class SlipChecks {
  private final List<WrittenFormula> conditions = new ArrayList<>();
  private final MisplacedTimes times = new MisplacedTimes();

  private final List<WrittenFormula> placed = new ArrayList<>();

  void formula(ConfigNode node, Expression formula) {
    if (node.text("").contains("patch") || node.text("").contains("column")) {
      placed.add(new WrittenFormula(node, formula));
    }
    if (node.text("").contains("time")) {
      times.collect(formula, node);
    }
  }

  Expression condition(ConfigNode node, Expression formula) {
    conditions.add(new WrittenFormula(node, formula));
    return formula;
  }

  MisplacedTimes times() {
    return times;
  }

  void run(Scenario scenario, ConfigNode root) {
    ConditionCheck.run(scenario, conditions);
    times.check(scenario, root);
    PatchNumberCheck.run(scenario, placed, root);
    RatePoles.check(scenario, root);
  }
}
