package dev.patchwork.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A line over time that keeps only what shows: the first, lowest, highest and last point of each
 * slice.
 */
final class ThinnedLine {
  static final int SLICES = 800;

  private final double end;
  private final PackedNumbers times = new PackedNumbers();
  private final PackedNumbers values = new PackedNumbers();
  private final List<Point> kept = new ArrayList<>();
  private long slice;
  private long count;

  private record Point(long rank, double time, double value) {}

  ThinnedLine(double end) {
    this.end = end;
  }

  /** In order of time. */
  void add(double time, double value) {
    long now = (long) (time / end * SLICES);
    if (now != slice) {
      flush();
      slice = now;
    }
    Point point = new Point(count++, time, value);
    if (kept.isEmpty()) {
      kept.addAll(Collections.nCopies(4, point));
    }
    kept.set(1, value < kept.get(1).value() ? point : kept.get(1));
    kept.set(2, value > kept.get(2).value() ? point : kept.get(2));
    kept.set(3, point);
  }

  private void flush() {
    kept.stream()
        .distinct()
        .sorted(Comparator.comparingLong(Point::rank))
        .forEach(
            point -> {
              times.add(point.time());
              values.add(point.value());
            });
    kept.clear();
  }

  JsonObject json(String name) {
    flush();
    return new JsonObject().put("name", name).put("times", times).put("values", values);
  }
}
