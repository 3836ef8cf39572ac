package dev.patchwork.scenario;

import dev.patchwork.expression.NumberText;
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
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads times such as 50 or "253 days" in the scenario's unit. */
final class TimeReader {
  private static final Pattern WITH_UNIT = Pattern.compile("([-+.\\deE]*[.\\d])\\s*(\\p{L}+)");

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

  /** With {@code generations}, every time is a whole number. */
  TimeReader(ConfigNode timeUnit, boolean generations) {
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

  /** A time of at least 0. */
  double instant(ConfigNode node) {
    double time = read(node, unit == null && generations ? Unit.GENERATIONS : unit);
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

  /** The first repeating time of a checked scenario whose conversion has no exact decimal. */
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
    Matcher parts = WITH_UNIT.matcher(node.text("").strip());
    Unit from = parts.matches() ? Unit.named(parts.group(2), node) : null;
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
    Matcher parts = WITH_UNIT.matcher(text.length() > 100 ? "" : text);
    double amount = Decimals.parse(parts.matches() ? parts.group(1) : text);
    if (amount >= 0 && parts.matches()) {
      amount = convert(amount, Unit.named(parts.group(2), node), into, node);
    }
    if (!(amount >= 0 && Double.isFinite(amount))) {
      node.reject("must be a time of at least 0, such as 50 or \"2 days\", not " + text);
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
