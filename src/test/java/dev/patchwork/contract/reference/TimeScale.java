package dev.patchwork.contract.reference;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;

/**
 * The reference counts time in whole ticks, of about 1/200 of the model's unit, so times that are
 * equal as written are equal in it.
 */
public record TimeScale(Optional<String> unit, long unitMillis, long tickMillis) {
  public static final TimeScale BARE = new TimeScale(Optional.empty(), 1000, 5);

  private static final Map<String, Long> MILLIS =
      new TreeMap<>(
          Map.of(
              "ms",
              1L,
              "seconds",
              1000L,
              "min",
              60_000L,
              "minutes",
              60_000L,
              "h",
              3_600_000L,
              "hours",
              3_600_000L,
              "days",
              86_400_000L,
              "weeks",
              604_800_000L,
              "years",
              31_557_600_000L));

  public static TimeScale of(String unit, long tickMillis) {
    return new TimeScale(Optional.of(unit), requireNonNull(MILLIS.get(unit)), tickMillis);
  }

  /** In the model's unit. */
  public double time(double ticks) {
    return ticks * tickMillis / unitMillis;
  }

  /** A time, in any of the units in which it has at most three decimals. */
  public Term write(int ticks, Random random) {
    long thousandths = 1000L * ticks * tickMillis;
    Map<String, Long> units = new TreeMap<>(unit.isEmpty() ? Map.of() : MILLIS);
    units.put("", unitMillis);
    units.values().removeIf(millis -> thousandths % millis != 0);
    Map.Entry<String, Long> chosen =
        List.copyOf(units.entrySet()).get(random.nextInt(units.size()));
    BigDecimal amount = BigDecimal.valueOf(thousandths / chosen.getValue(), 3);
    return new Term(
        (amount.stripTrailingZeros().toPlainString() + " " + chosen.getKey()).strip(),
        values -> ticks);
  }
}
