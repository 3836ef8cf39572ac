package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.ComputedNumber;
import dev.patchwork.model.time.TimeAxis;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.scenario.input.ConfigNode;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Reads times such as 50, "253 days" or "T + 2 weeks" in the scenario's unit. */
public final class TimeReader {
  private final TimeAxis axis;
  private final boolean generations;
  private final ParameterFormulas formulas;

  /** With {@code generations}, every time is a whole number. */
  public TimeReader(TimeAxis axis, boolean generations, ParameterFormulas formulas) {
    this.axis = axis;
    this.generations = generations;
    this.formulas = formulas;
  }

  /** The value of {@code time-unit}, if any. */
  public static @Nullable UnitOfTime unit(ConfigNode node) {
    return node.present() ? UnitConversion.named(node.text("s"), node).orElse(null) : null;
  }

  /** True in a lottery. */
  public boolean inGenerations() {
    return generations;
  }

  public TimeAxis axis() {
    return axis;
  }

  public String unit() {
    return axis.unitName();
  }

  public boolean isFormula(ConfigNode node) {
    String text = node.text("1").strip();
    Matcher parts = Decimals.WITH_UNIT.matcher(text.length() > 100 ? "" : text);
    return formulas.isFormula(parts.matches() ? parts.group(1) : text);
  }

  /** A time that may differ between sweep points and replicates. */
  public ComputedNumber computed(ConfigNode node) {
    return isFormula(node)
        ? formula(node, RangeRequirement.Range.STEADY)
        : new ComputedNumber(new Expression.Constant(instant(node)), node.where());
  }

  private ComputedNumber formula(ConfigNode node, RangeRequirement.Range constancy) {
    return new ComputedNumber(
        formulas.read(node, node.text("1"), Sees.SET_TIME, constancy),
        node.where(),
        Optional.ofNullable(axis.unit()).filter(unit -> UnitConversion.isNamedIn(node.text(""))));
  }

  /** A time of at least 0, which is the same throughout the run and need not be whole. */
  public double span(ConfigNode node) {
    if (!isFormula(node)) {
      return read(node, UnitConversion.of(axis, generations));
    }
    double time = formula(node, RangeRequirement.Range.FIXED).value(formulas.values());
    if (!(time >= 0 && Double.isFinite(time))) {
      node.reject("must be a time of at least 0, but comes to " + NumberText.exact(time));
      return 1;
    }
    return time;
  }

  /** A time of at least 0, which is the same throughout the run. */
  public double instant(ConfigNode node) {
    double time = span(node);
    if (generations && time != Math.rint(time)) {
      node.reject("must be a whole number of generations, not " + node.text(""));
      return 1;
    }
    if (time > 0 && time < 1e-300) {
      node.reject("is too close to 0 to compute with; write 0");
      return 1;
    }
    return time;
  }

  /** A positive time that fits into {@code until} at most {@code most} times. */
  public OptionalDouble interval(ConfigNode node, double until, double most) {
    if (!node.present()) {
      return OptionalDouble.empty();
    }
    double interval = instant(node);
    if (interval == 0) {
      node.reject("must be above 0");
    } else if (Double.isFinite(until) && until / interval > most) {
      node.reject(
          "is too short: it fits "
              + NumberText.rounded(until / interval, 3)
              + " times into run.until, and the limit is "
              + NumberText.exact(most));
    } else if (interval < InputLimits.SHORTEST_INTERVAL) {
      node.reject(
          "is shorter than the limit of " + NumberText.exact(InputLimits.SHORTEST_INTERVAL));
    }
    return OptionalDouble.of(interval);
  }

  /** A span of real time, in seconds unless it names a unit. */
  public static Duration wallClock(ConfigNode node) {
    double century = UnitOfTime.YEARS.in(UnitOfTime.SECONDS, 100);
    return Duration.ofNanos(
        Math.round(Math.min(read(node, new UnitConversion(UnitOfTime.SECONDS)), century) * 1e9));
  }

  private static double read(ConfigNode node, UnitConversion units) {
    String text = node.text("1").strip();
    Matcher parts = Decimals.WITH_UNIT.matcher(text.length() > 100 ? "" : text);
    double amount = Decimals.parse(parts.matches() ? parts.group(1) : text);
    if (amount >= 0 && parts.matches()) {
      amount = units.amount(amount, parts.group(2), node);
    }
    if (!(amount >= 0 && Double.isFinite(amount))) {
      node.reject(
          "must be a time of at least 0, such as 50 or \"2 days\", not "
              + text
              + FormulaOrder.namesIn(text)
                  .flatMap(names -> names.stream().findFirst())
                  .map(
                      name ->
                          ", and no parameter has "
                              + (name.equals(text) ? "that name" : "the name " + name))
                  .orElse(""));
      return 1;
    }
    return amount;
  }
}
