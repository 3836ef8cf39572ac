package dev.patchwork.scenario.checks;

import dev.patchwork.expression.Expression;
import dev.patchwork.files.Decimals;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.formulas.WrittenFormula;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Doubts a number where a condition belongs, such as where = 3 for the patch of that number. */
final class ConditionCheck {
  private ConditionCheck() {}

  /** A parameter of 0 or 1 is a switch, and one that differs by patch may be anything. */
  static void run(Scenario scenario, List<WrittenFormula> conditions) {
    if (conditions.isEmpty()) {
      return;
    }
    PointModel first = scenario.at(0);
    List<WrittenFormula> numbers =
        new ArrayList<>(
            conditions.stream()
                .flatMap(
                    one ->
                        judged(one.formula())
                            .filter(part -> isNumber(part, first))
                            .map(part -> new WrittenFormula(one.node(), part)))
                .toList());
    for (int point = 0; point < scenario.sweep().points() && !numbers.isEmpty(); point++) {
      double[] parameters = (point == 0 ? first : scenario.at(point)).parameters();
      numbers.removeIf(one -> doubted(one, parameters));
    }
  }

  /** The parts that are taken as true or false. */
  private static Stream<Expression> judged(Expression formula) {
    return formula instanceof Expression.Apply apply
            && apply.operator().isCondition()
            && !apply.operator().isComparison()
        ? apply.operands().stream().flatMap(ConditionCheck::judged)
        : Stream.of(formula);
  }

  private static boolean isNumber(Expression formula, PointModel model) {
    return !(formula instanceof Expression.Apply apply && apply.operator().isCondition())
        && !formula.anyLeaf(
            leaf ->
                !(leaf instanceof Expression.Constant
                    || (leaf instanceof Expression.Parameter p && !model.varies(p.index()))));
  }

  private static boolean doubted(WrittenFormula condition, double[] parameters) {
    double value = condition.formula().evaluate(parameters, 0, parameters);
    ConfigNode node = condition.node();
    boolean doubtful =
        (value != 0 && value != 1)
            || !Double.isNaN(Decimals.parse(node.text("").replaceAll("[\\s()]", "")));
    if (doubtful) {
      String text = node.text("");
      node.doubt(
          "is a number and no condition; "
              + (!text.strip().matches("[\\p{L}\\d_.]+")
                  ? "compare on each side of && and ||, as in \"patch >= 1 && patch <= 2\""
                  : node.path().endsWith("where")
                      ? "write \"patch == "
                          + text
                          + "\" for the patch of that number, or \"name == '"
                          + text
                          + "'\" for the node of that name, and leave where out for every patch"
                      : "compare it with a count, as in \"N >= "
                          + text
                          + "\"; times go in at or run.until"));
    }
    return doubtful;
  }
}
