package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Apply;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.Graph;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.Scenario;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.Decimals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Warns where a formula's {@code patch} could be taken for the name of a numbered node. */
final class PatchNumberWarnings {
  private final Graph graph;

  /** The patch of each node whose name is a number other than that patch's. */
  private final Map<Double, Integer> misleading = new HashMap<>();

  private double example = Double.NaN;

  PatchNumberWarnings(Graph graph) {
    this.graph = graph;
    for (int patch = graph.names().size() - 1; patch >= 0; patch--) {
      double number = Decimals.parse(graph.name(patch));
      if (!Double.isNaN(number) && number != patch) {
        misleading.put(number, patch);
        example = number;
      }
    }
  }

  static void warn(Scenario scenario, ConfigNode root) {
    if (!(scenario.space() instanceof Graph graph)) {
      return;
    }
    PatchNumberWarnings numbers = new PatchNumberWarnings(graph);
    for (int i = 0; i < scenario.species().size(); i++) {
      ConfigNode count = root.get("initial").get(scenario.species().get(i));
      numbers.check(count, scenario.initial().counts().get(i), List.of());
    }
    for (int i = 0; i < scenario.initial().rules().size(); i++) {
      InitialState.Rule rule = scenario.initial().rules().get(i);
      numbers.check(root.get("patches").items().get(i), rule.where(), rule.assignments());
    }
    InterventionReader.written(scenario, root)
        .forEach(
            (index, item) -> {
              Intervention one = scenario.interventions().get(index);
              numbers.check(
                  item,
                  one.where(),
                  Stream.concat(one.set().stream(), one.keep().stream()).toList());
            });
    for (ConfigNode item : root.get("output").get("events").items()) {
      numbers.doubt(Decimals.parse(item.text(""))).ifPresent(item::warn);
    }
  }

  private void check(ConfigNode at, Expression formula, List<Assignment> assignments) {
    if (!misleading.isEmpty()) {
      Stream.concat(Stream.of(formula), assignments.stream().map(Assignment::value))
          .flatMap(this::doubts)
          .findFirst()
          .ifPresent(at::warn);
    }
  }

  /** Only a test for equality with a number that names no other node is beyond doubt. */
  private Stream<String> doubts(Expression formula) {
    if (!(formula instanceof Apply apply)) {
      return isPatch(formula) ? doubt(example).stream() : Stream.empty();
    }
    if (apply.operator() == Operator.EQUAL || apply.operator() == Operator.UNEQUAL) {
      for (int side = 0; side < 2; side++) {
        if (isPatch(apply.operands().get(side))
            && apply.operands().get(1 - side) instanceof Constant constant) {
          return doubt(constant.value()).stream();
        }
      }
    }
    return apply.operands().stream().flatMap(this::doubts);
  }

  private static boolean isPatch(Expression leaf) {
    return leaf == Place.PATCH || leaf == Place.COLUMN;
  }

  /** What a number picks, if it is also the name of another node. */
  Optional<String> doubt(double number) {
    Integer named = misleading.get(number);
    if (named == null) {
      return Optional.empty();
    }
    boolean exists = number >= 0 && number < graph.patches() && number == Math.rint(number);
    return Optional.of(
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
