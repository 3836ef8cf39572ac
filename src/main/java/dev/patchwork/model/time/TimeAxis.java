package dev.patchwork.model.time;

import org.jspecify.annotations.Nullable;

/**
 * What a scenario's times mean.
 *
 * @param unit null if it names none
 * @param calendar null if it has none
 */
public record TimeAxis(@Nullable UnitOfTime unit, @Nullable RunCalendar calendar) {
  /** Such as "days", or empty. */
  public String unitName() {
    return unit == null ? "" : unit.key();
  }
}
