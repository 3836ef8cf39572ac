package dev.patchwork.model.time;

import dev.patchwork.expression.NumberText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The units that a time may name. */
public enum UnitOfTime {
  NANOSECONDS("1e-9", "ns"),
  MICROSECONDS("1e-6", "us µs"),
  MILLISECONDS("0.001", "ms"),
  SECONDS("1", "s sec secs"),
  MINUTES("60", "min mins"),
  HOURS("3600", "h hr hrs"),
  DAYS("86400", "d"),
  WEEKS("604800", "w"),
  YEARS("31557600", "y yr"),
  /** No span of real time. */
  GENERATIONS("0", "gen");

  private final BigDecimal seconds;
  private final String abbreviations;

  UnitOfTime(String seconds, String abbreviations) {
    this.seconds = new BigDecimal(seconds);
    this.abbreviations = abbreviations;
  }

  /** By its name, in the singular or plural and in any case. */
  public static Optional<UnitOfTime> spelt(String word) {
    return Stream.of(values())
        .filter(
            unit -> unit.key().equalsIgnoreCase(word) || unit.key().equalsIgnoreCase(word + "s"))
        .findFirst();
  }

  /** Also by an abbreviation, whose case matters: Ms are megaseconds. */
  public static Optional<UnitOfTime> named(String word) {
    return spelt(word)
        .or(
            () ->
                Stream.of(values())
                    .filter(unit -> List.of(unit.abbreviations.split(" ")).contains(word))
                    .findFirst());
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** An amount of this unit in another. In decimal, so that 0.1 days is exactly 8640 seconds. */
  public double in(UnitOfTime other, double amount) {
    return other == this
        ? amount
        : other.ofSeconds(new BigDecimal(NumberText.exact(amount)).multiply(seconds));
  }

  public double ofSeconds(BigDecimal amount) {
    // The quotient of two doubles is rounded correctly, and these are exact.
    if (amount.scale() == 0 && amount.precision() <= 15 && seconds.scale() == 0) {
      return amount.doubleValue() / seconds.doubleValue();
    }
    return amount.divide(seconds, MathContext.DECIMAL128).doubleValue();
  }

  /**
   * The time that a sum of rounded terms has just missed, if that is a short decimal in seconds.
   */
  public double snapped(double time) {
    if (this == GENERATIONS || !Double.isFinite(time * seconds.doubleValue())) {
      return NumberText.snapped(time);
    }
    double inSeconds = Double.parseDouble(NumberText.rounded(time * seconds.doubleValue(), 12));
    double exact = SECONDS.in(this, inSeconds);
    return Math.abs(exact - time) <= 4 * Math.ulp(time) ? exact : NumberText.snapped(time);
  }
}
