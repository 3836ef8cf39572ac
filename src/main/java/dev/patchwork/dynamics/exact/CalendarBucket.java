package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.Kernel;
import java.util.Arrays;

/** The entries of a {@link CalendarQueue}'s current slice, in order of time and then index. */
final class CalendarBucket {
  private static final int UNKNOWN = Kernel.REJECTED - 1;

  private final PatchArrays patches;
  private final int[] buckets;
  private double[] times = new double[0];

  private int[] indices = new int[0];

  /** Chosen ahead for a whole slice, off the critical path of its events. */
  private int[] channels = new int[0];

  private int[] keys = new int[0];
  private int head;
  private int size;

  CalendarBucket(PatchArrays patches, int buckets) {
    this.patches = patches;
    this.buckets = new int[buckets + 2];
  }

  boolean isEmpty() {
    return head == size;
  }

  /** The entries since the last fill, whether taken or not. */
  int used() {
    return size;
  }

  double time() {
    return times[head];
  }

  int take() {
    return indices[head++];
  }

  /** Of the entry taken last. */
  int channel() {
    return channels[head - 1] == UNKNOWN ? patches.choose(indices[head - 1]) : channels[head - 1];
  }

  void clear() {
    head = 0;
    size = 0;
  }

  void insert(double time, int index) {
    reserve(size + 1);
    sink(size++, time, index);
  }

  /**
   * Sorts these patches. Dealing them into buckets by time leaves an insertion sort little to do.
   *
   * @param start with {@code perTime}, maps their times to the range from 0 to 1
   */
  void fill(int[] due, int count, double[] next, double start, double perTime) {
    reserve(count);
    int top = buckets.length - 2;
    double scale = perTime * top;
    Arrays.fill(buckets, 0);
    for (int i = 0; i < count; i++) {
      keys[i] = Math.max(0, Math.min(top, (int) ((next[due[i]] - start) * scale)));
      buckets[keys[i] + 1]++;
    }
    for (int bucket = 1, running = 0; bucket <= top; bucket++) {
      running += buckets[bucket];
      buckets[bucket] = running;
    }
    for (int i = 0; i < count; i++) {
      int place = buckets[keys[i]]++;
      times[place] = next[due[i]];
      indices[place] = due[i];
    }
    head = 0;
    size = count;
    for (int i = 1; i < count; i++) {
      if (times[i] <= times[i - 1]) {
        sink(i, times[i], indices[i]);
      }
    }
    for (int i = 0; i < count; i++) {
      channels[i] = patches.choose(indices[i]);
    }
  }

  /** Moves an entry down from {@code from} to its place, ahead of any that it outdates. */
  private void sink(int from, double time, int index) {
    int at = from;
    for (;
        at > head && (times[at - 1] > time || (times[at - 1] == time && indices[at - 1] >= index));
        at--) {
      times[at] = times[at - 1];
      indices[at] = indices[at - 1];
      channels[at] = channels[at - 1];
    }
    times[at] = time;
    indices[at] = index;
    channels[at] = UNKNOWN;
  }

  private void reserve(int capacity) {
    if (capacity > times.length) {
      times = Arrays.copyOf(times, 2 * capacity);
      indices = Arrays.copyOf(indices, 2 * capacity);
      channels = Arrays.copyOf(channels, 2 * capacity);
      keys = new int[2 * capacity];
    }
  }
}
