package dev.patchwork.model.time;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.stream.Stream;

/**
 * Turns dates into the times of a run.
 *
 * @param start the date of time 0
 * @param zones for dates that name none
 * @param wholeYears whether anniversaries of the start are whole years, whatever the leap days
 */
public record RunCalendar(Moment start, Zones zones, boolean wholeYears) {

  /** With whole years if the unit is years and all these rows are anniversaries. */
  public static RunCalendar of(Moment start, Zones zones, UnitOfTime unit, Stream<Moment> rows) {
    LocalDateTime day = zones.universal(start).plusSeconds(zones.offset(start)).withYear(2000);
    return new RunCalendar(
        start,
        zones,
        unit == UnitOfTime.YEARS
            && rows.allMatch(
                row ->
                    zones
                        .universal(row)
                        .plusSeconds(zones.offset(start))
                        .withYear(2000)
                        .equals(day)));
  }

  public double time(Moment date, UnitOfTime unit) {
    LocalDateTime zero = start.clock();
    LocalDateTime clock = zones.universal(date).plusSeconds(zones.offset(start));
    if (!wholeYears) {
      return unit.ofSeconds(seconds(zero, clock));
    }
    int years = clock.getYear() - zero.getYear();
    years -= zero.plusYears(years).isAfter(clock) ? 1 : 0;
    LocalDateTime anniversary = zero.plusYears(years);
    return years
        + seconds(anniversary, clock).doubleValue()
            / seconds(anniversary, zero.plusYears(years + 1L)).doubleValue();
  }

  private static BigDecimal seconds(LocalDateTime from, LocalDateTime to) {
    Duration span = Duration.between(from, to);
    BigDecimal whole = BigDecimal.valueOf(span.getSeconds());
    return span.getNano() == 0 ? whole : whole.add(BigDecimal.valueOf(span.getNano(), 9));
  }
}
