package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Numbers;
import dev.patchwork.model.Population;
import dev.patchwork.model.Sweep;
import dev.patchwork.scenario.input.Decimals;
import dev.patchwork.scenario.input.Limits;
import dev.patchwork.scenario.input.Node;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/** Reads {@code sweep}. */
final class SweepReader {
  /** Rounding to this many digits makes the decades of a log scale come out exact. */
  private static final MathContext DIGITS = new MathContext(14);

  private SweepReader() {}

  static Sweep read(Node block, Scope scope, Population population) {
    List<Sweep.Axis> axes = new ArrayList<>();
    long points = 1;
    for (Map.Entry<String, Node> entry : block.entries().entrySet()) {
      Node axis = entry.getValue();
      Names.checkSwept(entry.getKey(), axis, population);
      List<Double> values = axis.isBlock() ? range(axis) : listed(axis);
      points *= values.size();
      if (points > Limits.SWEEP_POINTS) {
        throw block.fatal("has more than the limit of " + Limits.SWEEP_POINTS + " points");
      }
      if (values.isEmpty()) {
        axis.reject("needs at least one value");
      } else if (new HashSet<>(values).size() < values.size()) {
        axis.reject("repeats a value, so its rows could not be told apart");
      }
      scope
          .parameter(entry.getKey(), axis)
          .ifPresent(p -> axes.add(new Sweep.Axis(((Expression.Parameter) p).index(), values)));
    }
    return new Sweep(List.copyOf(axes));
  }

  private static List<Double> listed(Node axis) {
    List<Double> values = new ArrayList<>();
    for (Node item : axis.items()) {
      values.add(Scope.number(item, Double.MAX_VALUE / (1 + values.size())));
    }
    return List.copyOf(values);
  }

  private static List<Double> range(Node axis) {
    axis.only("from", "to", "steps", "scale");
    double from = Scope.number(axis.get("from").required(), 1);
    double to = Scope.number(axis.get("to").required(), from + 1);
    boolean log = axis.get("scale").choice("linear", List.of("linear", "log")).equals("log");
    Node steps = axis.get("steps").required();
    if (Decimals.parse(steps.text("")) > Limits.SWEEP_POINTS) {
      throw steps.fatal("is more than the limit of " + Limits.SWEEP_POINTS + " sweep points");
    }
    int count = (int) steps.whole(from == to ? 1 : 2, Limits.SWEEP_POINTS, 2);
    if (log && !(from > 0 && to > 0)) {
      axis.reject("a log scale needs from and to above 0");
      return List.of(from);
    }
    List<Double> values = new ArrayList<>(List.of(from));
    for (int i = 1; i < count - 1; i++) {
      values.add(log ? geometric(from, to, i, count - 1) : linear(from, to, i, count - 1));
    }
    if (count > 1) {
      values.add(to);
    }
    return List.copyOf(values);
  }

  /** In decimal, so that the values are the ones that a user would type. */
  private static double linear(double from, double to, int step, int steps) {
    return new BigDecimal(Numbers.exact(from))
        .multiply(BigDecimal.valueOf(steps - step))
        .add(new BigDecimal(Numbers.exact(to)).multiply(BigDecimal.valueOf(step)))
        .divide(BigDecimal.valueOf(steps), MathContext.DECIMAL128)
        .doubleValue();
  }

  private static double geometric(double from, double to, int step, int steps) {
    double exponent = linear(StrictMath.log10(from), StrictMath.log10(to), step, steps);
    double value = Math.min(StrictMath.pow(10, exponent), Math.max(from, to));
    return new BigDecimal(value).round(DIGITS).doubleValue();
  }
}
