package dev.patchwork.scenario.checks;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.formulas.WrittenFormula;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.List;

/** Gathers the formulas whose slips show only once the whole scenario is read, and checks them. */
public final class SlipChecks {
  private final List<WrittenFormula> conditions = new ArrayList<>();
  private final MisplacedTimes times = new MisplacedTimes();

  private final List<WrittenFormula> placed = new ArrayList<>();

  public void formula(ConfigNode node, Expression formula) {
    if (node.text("").contains("patch") || node.text("").contains("column")) {
      placed.add(new WrittenFormula(node, formula));
    }
    if (node.text("").contains("time")) {
      times.collect(formula, node);
    }
  }

  public Expression condition(ConfigNode node, Expression formula) {
    conditions.add(new WrittenFormula(node, formula));
    return formula;
  }

  public MisplacedTimes times() {
    return times;
  }

  public void run(Scenario scenario, ConfigNode root) {
    ConditionCheck.run(scenario, conditions);
    times.check(scenario, root);
    PatchNumberCheck.run(scenario, placed, root);
    RatePoles.check(scenario, root);
  }
}
