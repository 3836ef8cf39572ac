package dev.patchwork.scenario.checks;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.files.Decimals;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.formulas.WrittenFormula;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds where a formula's {@code patch} could be taken for the name of a numbered node. */
public final class PatchNumberCheck {
  private final Space graph;

  /** The patch of each node whose name is a number other than that patch's. */
  private final Map<Double, Integer> misleading = new HashMap<>();

  private double example = Double.NaN;

  public PatchNumberCheck(Space graph) {
    this.graph = graph;
    for (int patch = graph.names().size() - 1; patch >= 0; patch--) {
      double number = Decimals.parse(graph.name(patch));
      if (!Double.isNaN(number) && number != patch) {
        misleading.put(number, patch);
        example = number;
      }
    }
  }

  static void run(Scenario scenario, List<WrittenFormula> formulas, ConfigNode root) {
    List<ConfigNode> recorded = root.get("output").get("events").items();
    if (!formulas.isEmpty() || !recorded.isEmpty()) {
      PatchNumberCheck numbers = new PatchNumberCheck(scenario.space());
      formulas.forEach(one -> numbers.check(one.formula(), one.node()));
      recorded.forEach(item -> numbers.picked(Decimals.parse(item.text(""))).ifPresent(item::warn));
    }
  }

  /** Only a test for equality with a number that names no other node is beyond doubt. */
  private void check(Expression formula, ConfigNode at) {
    if (!(formula instanceof Expression.Apply apply)) {
      picked(example).filter(unused -> isPatch(formula)).ifPresent(at::warn);
      return;
    }
    for (int side = 0;
        side < 2 && (apply.operator() == Operator.EQUAL || apply.operator() == Operator.UNEQUAL);
        side++) {
      if (isPatch(apply.operand(side))
          && apply.operand(1 - side) instanceof Expression.Constant number) {
        picked(number.value())
            .ifPresent(
                doubt ->
                    at.doubt(
                        doubt
                            + "; say which you mean by its name, as in name == '"
                            + NumberText.exact(number.value())
                            + "'"));
        return;
      }
    }
    apply.operands().forEach(operand -> check(operand, at));
  }

  private static boolean isPatch(Expression leaf) {
    return leaf == Expression.Place.PATCH || leaf == Expression.Place.COLUMN;
  }

  /** What a number picks, if it is also the name of another node. */
  public Optional<String> picked(double number) {
    boolean exists = number >= 0 && number < graph.patches() && number == Math.rint(number);
    return Optional.ofNullable(misleading.get(number))
        .map(
            named ->
                "patches count from 0, whatever the nodes are called: "
                    + (exists
                        ? "patch "
                            + NumberText.exact(number)
                            + " is the node named "
                            + graph.name((int) number)
                            + ", and "
                        : "")
                    + "the node named "
                    + graph.name(named)
                    + " is patch "
                    + named);
  }
}
