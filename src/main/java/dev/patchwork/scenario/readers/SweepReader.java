package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.PopulationModel;
import dev.patchwork.model.plan.Sweep;
import dev.patchwork.scenario.formulas.NameRules;
import dev.patchwork.scenario.formulas.NameScope;
import dev.patchwork.scenario.formulas.PlainNumber;
import dev.patchwork.scenario.formulas.UnitConversion;
import dev.patchwork.scenario.input.ConfigNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code sweep}. */
public final class SweepReader {
  /** Rounding to this many digits makes the decades of a log scale come out exact. */
  private static final MathContext DIGITS = new MathContext(14);

  private static final Pattern RANGE = Pattern.compile("(\\d{1,18})[-–](\\d{1,18})");

  private SweepReader() {}

  /** The entries named in {@code designed} come from a design. */
  public static Sweep read(
      ConfigNode block, List<String> designed, NameScope scope, PopulationModel population) {
    List<Sweep.Axis> axes = new ArrayList<>();
    long points = 1;
    Map<String, ConfigNode> entries = new LinkedHashMap<>();
    designed.forEach(name -> entries.put(name, block.get(name)));
    entries.putAll(block.entries());
    for (Map.Entry<String, ConfigNode> entry : entries.entrySet()) {
      int column = designed.indexOf(entry.getKey());
      ConfigNode axis = entry.getValue();
      NameRules.checkSwept(entry.getKey(), axis, population, scope.observables().keySet());
      List<Double> values = axis.isBlock() ? range(axis, scope.units) : listed(axis, scope.units);
      points *= column > 0 ? 1 : values.size();
      if (points > InputLimits.SWEEP_POINTS) {
        throw block.fatal("has more than the limit of " + InputLimits.SWEEP_POINTS + " points");
      }
      if (values.isEmpty()) {
        axis.reject("needs at least one value");
      } else if (column < 0 && new HashSet<>(values).size() < values.size()) {
        axis.reject("repeats a value, so its rows could not be told apart");
      }
      scope
          .parameter(entry.getKey(), axis)
          .ifPresent(p -> axes.add(new Sweep.Axis(((Expression.Parameter) p).index(), values)));
    }
    return new Sweep(List.copyOf(axes), Math.min(designed.size(), axes.size()));
  }

  private static List<Double> listed(ConfigNode axis, UnitConversion units) {
    List<Double> values = new ArrayList<>();
    for (ConfigNode item : axis.items()) {
      Matcher ends = RANGE.matcher(item.text(""));
      if (ends.matches() && Long.parseLong(ends.group(1)) < Long.parseLong(ends.group(2))) {
        item.doubt(
            "would be a subtraction; write a range as in { from = "
                + ends.group(1)
                + ", to = "
                + ends.group(2)
                + ", steps = 10 }");
      }
      values.add(PlainNumber.read(item, Double.MAX_VALUE / (1 + values.size()), units));
    }
    return List.copyOf(values);
  }

  private static List<Double> range(ConfigNode axis, UnitConversion units) {
    double from = PlainNumber.read(axis.get("from").required(), 1, units);
    double to = PlainNumber.read(axis.get("to").required(), from + 1, units);
    boolean log = axis.get("scale").choice("linear", List.of("linear", "log")).equals("log");
    ConfigNode steps = axis.get("steps").required();
    if (Decimals.parse(steps.text("")) > InputLimits.SWEEP_POINTS) {
      throw steps.fatal("is more than the limit of " + InputLimits.SWEEP_POINTS + " sweep points");
    }
    int count = (int) steps.whole(from == to ? 1 : 2, InputLimits.SWEEP_POINTS, 2);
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
    return new BigDecimal(NumberText.exact(from))
        .multiply(BigDecimal.valueOf(steps - step))
        .add(new BigDecimal(NumberText.exact(to)).multiply(BigDecimal.valueOf(step)))
        .divide(BigDecimal.valueOf(steps), MathContext.DECIMAL128)
        .doubleValue();
  }

  private static double geometric(double from, double to, int step, int steps) {
    double exponent = linear(StrictMath.log10(from), StrictMath.log10(to), step, steps);
    double value = Math.min(StrictMath.pow(10, exponent), Math.max(from, to));
    return new BigDecimal(value).round(DIGITS).doubleValue();
  }
}
