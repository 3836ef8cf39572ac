package dev.patchwork.dynamics.exact;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * All that reaches one patch in a window, in order of time and then of the patch that fired: hops
 * and effects, and changes in the rows that it reads.
 */
final class PatchInputs {
  private static final int FEW = 24;

  private double[] times = new double[8];
  private int[] origins = new int[8];

  /** A hop, or the complement of a change. */
  private int[] items = new int[8];

  private int[] order = new int[8];
  private int size;

  void clear() {
    size = 0;
  }

  void add(double time, int origin, int item) {
    if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
      origins = Arrays.copyOf(origins, 2 * size);
      items = Arrays.copyOf(items, 2 * size);
      order = new int[2 * size];
    }
    times[size] = time;
    origins[size] = origin;
    items[size++] = item;
  }

  /** Those of one instant keep the order in which they were added. */
  void sort() {
    if (size > FEW) {
      int[] sorted =
          IntStream.range(0, size).boxed().sorted(this::compare).mapToInt(i -> i).toArray();
      System.arraycopy(sorted, 0, order, 0, size);
      return;
    }
    for (int i = 0; i < size; i++) {
      int at = i;
      for (; at > 0 && compare(order[at - 1], i) > 0; at--) {
        order[at] = order[at - 1];
      }
      order[at] = i;
    }
  }

  private int compare(int a, int b) {
    return times[a] == times[b]
        ? Integer.compare(origins[a], origins[b])
        : Double.compare(times[a], times[b]);
  }

  int size() {
    return size;
  }

  /** Infinite beyond the last. */
  double time(int place) {
    return place < size ? times[order[place]] : Double.POSITIVE_INFINITY;
  }

  int origin(int place) {
    return origins[order[place]];
  }

  int item(int place) {
    return items[order[place]];
  }
}
