package dev.patchwork.model.space;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One-way links in flat arrays, in order of their sources.
 *
 * @param first the links of patch p are those from first[p] up to first[p + 1]
 * @param columns by name, a number for each link
 */
public record Links(int[] first, int[] targets, Map<String, double[]> columns) {
  /** The target of a way over an absorbing edge. */
  public static final int OUTSIDE = -1;

  public static final String WEIGHT = "weight";
  public static final String DISTANCE = "distance";

  /** Each patch keeps its links in the given order. A link from a negative patch is left out. */
  public static Links of(int patches, int[] from, int[] to, Map<String, double[]> columns) {
    int[] first = new int[patches + 1];
    for (int source : from) {
      first[source + 1] += source < 0 ? 0 : 1;
    }
    Arrays.parallelPrefix(first, Integer::sum);
    int[] next = first.clone();
    int[] order = new int[first[patches]];
    for (int link = 0; link < from.length; link++) {
      if (from[link] >= 0) {
        order[next[from[link]]++] = link;
      }
    }
    return new Links(first, to, columns).chosen(first, order);
  }

  /** Those whose places in the arrays meet a condition. */
  public Links only(IntPredicate keep) {
    if (IntStream.range(0, targets.length).allMatch(keep)) {
      return this;
    }
    int[] starts = new int[first.length];
    for (int patch = 0; patch + 1 < first.length; patch++) {
      starts[patch + 1] = starts[patch];
      for (int link = first[patch]; link < first[patch + 1]; link++) {
        starts[patch + 1] += keep.test(link) ? 1 : 0;
      }
    }
    int[] kept = new int[starts[starts.length - 1]];
    for (int link = 0, at = 0; at < kept.length; link++) {
      kept[at] = link;
      at += keep.test(link) ? 1 : 0;
    }
    return chosen(starts, kept);
  }

  private Links chosen(int[] starts, int[] places) {
    Map<String, double[]> picked = new TreeMap<>();
    columns.forEach(
        (name, values) ->
            picked.put(name, IntStream.of(places).mapToDouble(link -> values[link]).toArray()));
    return new Links(starts, IntStream.of(places).map(link -> targets[link]).toArray(), picked);
  }

  /** A column's value at a place in the arrays. Without one, distances follow from coordinates. */
  public double value(String name, Sites sites, int source, int place) {
    double[] column = columns.get(name);
    if (column != null) {
      return column[place];
    }
    return name.equals(DISTANCE)
            && sites instanceof Sites.Named named
            && named.coordinates().isPresent()
        ? named.coordinates().get().distance(source, targets[place])
        : 1;
  }

  /** With each patch's links in order of their targets. */
  public Links sorted() {
    long[] order = new long[targets.length];
    Arrays.setAll(order, link -> (long) targets[link] << Integer.SIZE | link);
    for (int patch = 0; patch + 1 < first.length; patch++) {
      Arrays.sort(order, first[patch], first[patch + 1]);
    }
    return chosen(first, Arrays.stream(order).mapToInt(key -> (int) key).toArray());
  }
}
