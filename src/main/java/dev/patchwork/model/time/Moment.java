package dev.patchwork.model.time;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * A date with a time of day, as a wall clock shows it.
 *
 * @param second since the start of 1970 on that clock
 * @param offset the seconds by which the clock is ahead of UTC, if its zone is named
 */
public record Moment(long second, int nano, @Nullable Integer offset) {
  public static Moment of(LocalDateTime clock, @Nullable Integer offset) {
    Instant instant = clock.toInstant(ZoneOffset.UTC);
    return new Moment(instant.getEpochSecond(), instant.getNano(), offset);
  }

  public LocalDateTime clock() {
    return LocalDateTime.ofEpochSecond(second, nano, ZoneOffset.UTC);
  }

  /** In ISO form, without a zone. */
  public String text() {
    return clock().toString().replaceFirst("T00:00$", "");
  }
}
