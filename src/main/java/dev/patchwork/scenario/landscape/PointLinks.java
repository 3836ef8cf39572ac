package dev.patchwork.scenario.landscape;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.space.Coordinates;
import dev.patchwork.model.space.Links;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Links all points within a distance of each other. An index of boxes as wide as that distance
 * finds them.
 */
public final class PointLinks {
  private static final int BITS = 21;
  private static final double BYTES_PER_LINK = 20;

  private final Coordinates map;
  private final double within;

  /** Each point's box; the points in order of their boxes; and those boxes. */
  private final long[] boxes;

  private final int[] sorted;
  private final long[] sortedBoxes;

  private PointLinks(Coordinates map, double within) {
    this.map = map;
    this.within = within;
    int count = map.x().length;
    boxes = new long[count];
    List<double[]> axes = map.geographic() ? onSphere(map) : List.of(map.x(), map.y());
    for (double[] axis : axes) {
      DoubleSummaryStatistics range = Arrays.stream(axis).summaryStatistics();
      // A chord is no longer than its arc, and the margin allows for rounding.
      double width =
          1.000001
              * Math.max(
                  within, Math.max(1e-300, (range.getMax() - range.getMin()) / (1 << (BITS - 1))));
      Arrays.setAll(
          boxes,
          point -> boxes[point] << BITS | (1 + (long) ((axis[point] - range.getMin()) / width)));
    }
    sorted =
        IntStream.range(0, count)
            .boxed()
            .sorted(Comparator.comparingLong(point -> boxes[point]))
            .mapToInt(point -> point)
            .toArray();
    sortedBoxes = IntStream.of(sorted).mapToLong(point -> boxes[point]).toArray();
  }

  private static List<double[]> onSphere(Coordinates map) {
    List<double[]> axes = Stream.generate(() -> new double[map.x().length]).limit(3).toList();
    for (int point = 0; point < map.x().length; point++) {
      double longitude = Math.toRadians(map.x()[point]);
      double latitude = Math.toRadians(map.y()[point]);
      axes.get(0)[point] = Coordinates.EARTH_RADIUS * Math.cos(latitude) * Math.cos(longitude);
      axes.get(1)[point] = Coordinates.EARTH_RADIUS * Math.cos(latitude) * Math.sin(longitude);
      axes.get(2)[point] = Coordinates.EARTH_RADIUS * Math.sin(latitude);
    }
    return axes;
  }

  /** Each point's links are in order of their targets. {@code key} is {@code space.within}. */
  public static Links of(Coordinates map, double within, ConfigNode key) {
    PointLinks index = new PointLinks(map, within + rounding(map));
    int count = map.x().length;
    int[] near = new int[count];
    // A sample refuses far too many at once.
    int step = Math.max(1, count / 100);
    double sampled =
        IntStream.iterate(0, point -> point < count, point -> point + step)
            .map(point -> index.find(point, near))
            .average()
            .orElse(0);
    if (sampled * count > 2 * mostLinks()) {
      requireRoom(count, sampled * count, key);
    }
    int[] first = new int[count + 1];
    long total = 0;
    for (int point : index.sorted) {
      first[point + 1] = index.find(point, near);
      total += first[point + 1];
    }
    requireRoom(count, (double) total, key);
    Arrays.parallelPrefix(first, Integer::sum);
    int[] targets = new int[first[count]];
    for (int point : index.sorted) {
      int found = index.find(point, near);
      Arrays.sort(near, 0, found);
      System.arraycopy(near, 0, targets, first[point], found);
    }
    return new Links(first, targets, Map.of());
  }

  /** Every patch with every other. */
  public static Links allPairs(int count, ConfigNode key) {
    requireRoom(count, count * (count - 1.0), key);
    int[] targets = new int[count * (count - 1)];
    Arrays.setAll(
        targets, link -> link % (count - 1) + (link % (count - 1) < link / (count - 1) ? 0 : 1));
    return new Links(
        IntStream.rangeClosed(0, count).map(patch -> patch * (count - 1)).toArray(),
        targets,
        Map.of());
  }

  private static double mostLinks() {
    return Math.min(
        InputLimits.LINKS, 0.6 * (double) Runtime.getRuntime().maxMemory() / BYTES_PER_LINK);
  }

  private static void requireRoom(int count, double links, ConfigNode key) {
    if (links > mostLinks()) {
      throw key.fatal(
          "%s %d patches would have %s links, which need about %s GiB of memory; link only near ones, with %s space.within%s"
              .formatted(
                  key.present() ? "these" : "linked in all pairs,",
                  count,
                  NumberText.rounded(links, 3),
                  NumberText.rounded(links * BYTES_PER_LINK / (1 << 30), 2),
                  key.present() ? "a smaller" : "a distance in",
                  links > InputLimits.LINKS
                      ? ""
                      : ", or give Java more, as in JAVA_OPTS=-Xmx"
                          + (long) Math.ceil(2 * links * BYTES_PER_LINK / (1 << 30))
                          + "g"));
    }
  }

  /** Writes a point's neighbours, and returns their number. */
  private int find(int point, int[] near) {
    int found = 0;
    int deep = map.geographic() ? 1 : 0;
    for (long a = -deep; a <= deep; a++) {
      for (long b = -1; b <= 1; b++) {
        long middle = boxes[point] + (a << (2 * BITS)) + (b << BITS);
        for (int at = firstFrom(middle - 1);
            at < sorted.length && sortedBoxes[at] <= middle + 1;
            at++) {
          if (sorted[at] != point && isWithin(map.distance(point, sorted[at]), within)) {
            near[found++] = sorted[at];
          }
        }
      }
    }
    return found;
  }

  /**
   * How far the rounding of the coordinates can lengthen a distance. Points 0.1 apart as written
   * are within 0.1.
   */
  public static double rounding(Coordinates map) {
    return map.geographic()
        ? 0
        : 2
            * Math.ulp(
                DoubleStream.concat(DoubleStream.of(map.x()), DoubleStream.of(map.y()))
                    .map(Math::abs)
                    .max()
                    .orElse(0));
  }

  public static boolean isWithin(double distance, double within) {
    return distance <= within * (1 + 1e-12);
  }

  private int firstFrom(long box) {
    int low = 0;
    int high = sortedBoxes.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sortedBoxes[middle] < box) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
