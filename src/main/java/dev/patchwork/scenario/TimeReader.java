package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.ComputedNumber;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.Decimals;
import dev.patchwork.scenario.input.InputLimits;
import dev.patchwork.scenario.input.NameSuggestions;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads times such as 50, "253 days" or "2 * T" in the scenario's unit. */
final class TimeReader {

  /** As in "T days", where no operator stands before the last word. */
  private static final Pattern FORMULA_WITH_UNIT =
      Pattern.compile("(.*[\\p{L}\\p{N}_.)])\\s+(\\p{L}+)");

  private enum Unit {
    NANOSECONDS("1e-9", "ns"),
    MICROSECONDS("1e-6", "us µs"),
    MILLISECONDS("0.001", "ms"),
    SECONDS("1", "s sec secs"),
    MINUTES("60", "m min mins"),
    HOURS("3600", "h hr hrs"),
    DAYS("86400", "d"),
    WEEKS("604800", "w"),
    YEARS("31557600", "y yr"),
    GENERATIONS("0", "gen");

    private final BigDecimal seconds;
    private final String abbreviations;

    Unit(String seconds, String abbreviations) {
      this.seconds = new BigDecimal(seconds);
      this.abbreviations = abbreviations;
    }

    String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    BigDecimal inSeconds(double amount) {
      return new BigDecimal(NumberText.exact(amount)).multiply(seconds);
    }

    static @Nullable Unit named(String name, ConfigNode at) {
      String word = name.toLowerCase(Locale.ROOT);
      for (Unit unit : values()) {
        if (unit.key().equals(word)
            || unit.key().equals(word + "s")
            || List.of(unit.abbreviations.split(" ")).contains(word)) {
          return unit;
        }
      }
      at.reject(
          NameSuggestions.unknown("time unit", name, Stream.of(values()).map(Unit::key).toList()));
      return null;
    }
  }

  private final @Nullable Unit unit;
  private final boolean generations;
  private final @Nullable ParameterFormulas formulas;

  /** With {@code generations}, every time is a whole number. */
  TimeReader(ConfigNode timeUnit, boolean generations) {
    this(timeUnit, generations, null);
  }

  TimeReader(ConfigNode timeUnit, boolean generations, @Nullable ParameterFormulas formulas) {
    this.formulas = formulas;
    this.generations = generations;
    unit = timeUnit.present() ? Unit.named(timeUnit.text("s"), timeUnit) : null;
  }

  /** True in a lottery. */
  boolean inGenerations() {
    return generations;
  }

  String unit() {
    return unit == null ? "" : unit.key();
  }

  /** The length of the scenario's unit in seconds, if it is a span of real time. */
  OptionalDouble seconds() {
    return unit == null || unit == Unit.GENERATIONS
        ? OptionalDouble.empty()
        : OptionalDouble.of(unit.seconds.doubleValue());
  }

  private @Nullable Unit target() {
    return unit == null && generations ? Unit.GENERATIONS : unit;
  }

  boolean isFormula(ConfigNode node) {
    String text = node.text("1").strip();
    Matcher parts = FORMULA_WITH_UNIT.matcher(text);
    return formulas != null && formulas.isFormula(parts.matches() ? parts.group(1) : text);
  }

  /** A time that may differ between sweep points and replicates. */
  ComputedNumber computed(ConfigNode node) {
    return new ComputedNumber(
        isFormula(node)
            ? formula(node, RangeRequirement.Range.STEADY)
            : new Expression.Constant(instant(node)),
        node.where());
  }

  private Expression formula(ConfigNode node, RangeRequirement.Range constancy) {
    String text = node.text("1").strip();
    Matcher parts = FORMULA_WITH_UNIT.matcher(text);
    Expression amount =
        Objects.requireNonNull(formulas)
            .read(node, parts.matches() ? parts.group(1) : text, constancy);
    double factor =
        parts.matches() ? convert(1, Unit.named(parts.group(2), node), target(), node) : 1;
    return factor == 1
        ? amount
        : factor > 1
            ? Operator.MULTIPLY.of(amount, new Expression.Constant(factor))
            : Operator.DIVIDE.of(amount, new Expression.Constant(NumberText.snapped(1 / factor)));
  }

  /** A time of at least 0, which is the same throughout the run and need not be whole. */
  double span(ConfigNode node) {
    if (formulas == null || !isFormula(node)) {
      return read(node, target());
    }
    double time = formulas.value(formula(node, RangeRequirement.Range.FIXED));
    if (!(time >= 0 && Double.isFinite(time))) {
      node.reject("must be a time of at least 0, but comes to " + NumberText.exact(time));
      return 1;
    }
    return time + 0.0;
  }

  /** A time of at least 0, which is the same throughout the run. */
  double instant(ConfigNode node) {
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
  OptionalDouble interval(ConfigNode node, double until, double most) {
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

  /**
   * The first repeating time of a checked scenario whose conversion or formula may have no exact
   * decimal.
   */
  static Optional<ConfigNode> firstFraction(ConfigNode root) {
    ConfigNode run = root.get("run");
    List<ConfigNode> times =
        new ArrayList<>(
            List.of(run.get("every"), run.get("window"), root.get("output").get("patches-every")));
    for (ConfigNode intervention : root.get("interventions").items()) {
      if (intervention.get("every").present()) {
        times.add(intervention.get("every"));
        times.addAll(intervention.get("at").items());
      }
    }
    return times.stream()
        .filter(new TimeReader(root.get("time-unit"), false)::isFraction)
        .findFirst();
  }

  private boolean isFraction(ConfigNode node) {
    Matcher parts = Decimals.WITH_UNIT.matcher(node.text("").strip());
    if (!parts.matches()) {
      return node.present()
          && !node.is("never")
          && Double.isNaN(Decimals.parse(node.text("").strip()));
    }
    Unit from = Unit.named(parts.group(2), node);
    return from != null
        && unit != null
        && from.inSeconds(Decimals.parse(parts.group(1)))
                .compareTo(unit.inSeconds(read(node, unit)))
            != 0;
  }

  /** A span of real time, in seconds unless it names a unit. */
  static Duration wallClock(ConfigNode node) {
    double century = 100 * Unit.YEARS.seconds.doubleValue();
    return Duration.ofNanos(Math.round(Math.min(read(node, Unit.SECONDS), century) * 1e9));
  }

  private static double read(ConfigNode node, @Nullable Unit into) {
    String text = node.text("1").strip();
    Matcher parts = Decimals.WITH_UNIT.matcher(text.length() > 100 ? "" : text);
    double amount = Decimals.parse(parts.matches() ? parts.group(1) : text);
    if (amount >= 0 && parts.matches()) {
      amount = convert(amount, Unit.named(parts.group(2), node), into, node);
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

  /** In decimal, so that 0.1 days is exactly 8640 seconds. */
  private static double convert(
      double amount, @Nullable Unit from, @Nullable Unit into, ConfigNode at) {
    if (from == null || from == into) {
      return amount;
    }
    if (into == null) {
      at.reject(
          "a time with a unit needs time-unit, the unit of the rates, as in time-unit = days");
      return 1;
    }
    if (from == Unit.GENERATIONS || into == Unit.GENERATIONS) {
      at.reject(from.key() + " cannot be converted to " + into.key());
      return 1;
    }
    return from.inSeconds(amount).divide(into.seconds, MathContext.DECIMAL128).doubleValue();
  }
}
