package dev.patchwork.model.time;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;

/**
 * The zone of a dated file's rows, which daylight saving may change.
 *
 * @param changes the {@link Moment#second} of the first row with each offset, ascending
 */
public record Zones(long[] changes, int[] offsets) {
  /** Of rows that name no zone. They are counted as UTC, which has no daylight saving. */
  public static final Zones NONE = new Zones(new long[0], new int[0]);

  public static Zones of(List<Moment> rows) {
    LongStream.Builder changes = LongStream.builder();
    List<Integer> offsets = new ArrayList<>();
    rows.stream()
        .filter(row -> row.offset() != null)
        .sorted(Comparator.comparingLong(Moment::second))
        .forEachOrdered(
            row -> {
              if (offsets.isEmpty() || !offsets.get(offsets.size() - 1).equals(row.offset())) {
                changes.add(row.second());
                offsets.add(row.offset());
              }
            });
    return new Zones(
        changes.build().toArray(), offsets.stream().mapToInt(offset -> offset).toArray());
  }

  public boolean named() {
    return offsets.length > 0;
  }

  /** A date's own offset, or else that of the latest row before it. */
  public int offset(Moment date) {
    if (date.offset() != null || !named()) {
      return Objects.requireNonNullElse(date.offset(), 0);
    }
    int found = Arrays.binarySearch(changes, date.second());
    return offsets[Math.max(0, found >= 0 ? found : -found - 2)];
  }

  /** On the clock of UTC. */
  public LocalDateTime universal(Moment date) {
    return date.clock().minusSeconds(offset(date));
  }
}
