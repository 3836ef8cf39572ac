package dev.patchwork.dynamics.gillespie;

import java.util.Arrays;

/**
 * A schedule for many patches. It sorts the patches that are due in a short slice of time at once,
 * so the next patch is known before the current event is finished and the processor overlaps them.
 * The few times that move into the slice later are inserted, and outdated entries are skipped.
 */
final class Agenda implements Schedule {
  /** A slice aims to hold one patch in this many. */
  private static final int SHARE = Integer.getInteger("share", 16);

  private final Patches patches;
  private final double[] next;
  private final int wanted;
  private final int[] due;
  private final int[] buckets;

  /** The slice's entries in order, ended by an infinite time. */
  private final Run sorted;

  private final Run late = new Run(16);
  private double sliceEnd;
  private double span = 1;
  private double time;

  private static final class Run {
    double[] times;
    int[] indices;
    int head;
    int size;

    Run(int capacity) {
      times = new double[capacity];
      indices = new int[capacity];
    }

    void clear() {
      head = 0;
      size = 0;
      times[0] = Patches.NEVER;
    }

    /** Moves an entry down from {@code from} to its place. */
    void sink(int from, double time, int index) {
      int at = from;
      while (at > head
          && (times[at - 1] > time || (times[at - 1] == time && indices[at - 1] > index))) {
        times[at] = times[at - 1];
        indices[at] = indices[at - 1];
        at--;
      }
      times[at] = time;
      indices[at] = index;
    }

    void insert(double time, int index) {
      if (size + 2 > times.length) {
        times = Arrays.copyOf(times, 2 * times.length);
        indices = Arrays.copyOf(indices, 2 * indices.length);
      }
      sink(size++, time, index);
      times[size] = Patches.NEVER;
    }
  }

  Agenda(Patches patches) {
    this.patches = patches;
    next = new double[patches.ids.length];
    wanted = Math.max(2, next.length / SHARE);
    due = new int[next.length + 1];
    buckets = new int[4 * wanted + 2];
    sorted = new Run(next.length + 1);
  }

  @Override
  public void rebuild(double now) {
    for (int i = 0; i < next.length; i++) {
      next[i] = patches.next(i);
    }
    sliceEnd = now;
    sorted.clear();
    late.clear();
  }

  @Override
  public int first() {
    while (true) {
      Run run = sorted;
      double early = sorted.times[sorted.head];
      double other = late.times[late.head];
      if (other <= early) {
        if (other == Patches.NEVER) {
          if (!refill()) {
            time = Patches.NEVER;
            return 0;
          }
          continue;
        }
        if (other < early || late.indices[late.head] < sorted.indices[sorted.head]) {
          run = late;
          early = other;
        }
      }
      int index = run.indices[run.head++];
      if (next[index] == early) {
        time = early;
        return index;
      }
    }
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public void update(int index, double newTime) {
    next[index] = newTime;
    if (newTime <= sliceEnd) {
      late.insert(newTime, index);
    }
  }

  /** Sorts the next slice; false if no patch will ever fire. */
  private boolean refill() {
    double start = sliceEnd;
    int count = select(start + span);
    while (count == 0 || (count > 4 * wanted && start + span / 4 > start)) {
      if (count == 0) {
        double earliest = Arrays.stream(next).min().orElseThrow();
        if (earliest == Patches.NEVER) {
          sliceEnd = start;
          return false;
        }
        start = earliest;
      } else {
        span /= 4;
      }
      count = select(start + span);
    }
    sort(count, start);
    span = Math.min(1e300, span * Math.min(2, Math.sqrt((double) wanted / count)));
    return true;
  }

  private int select(double end) {
    sliceEnd = Math.min(end, Double.MAX_VALUE);
    long limit = Double.doubleToRawLongBits(sliceEnd) + 1;
    int count = 0;
    for (int i = 0; i < next.length; i++) {
      due[count] = i;
      count += (int) ((Double.doubleToRawLongBits(next[i]) - limit) >>> 63);
    }
    return count;
  }

  /** Deals the entries into buckets by time, after which an insertion sort has little to do. */
  private void sort(int count, double start) {
    int last = buckets.length - 2;
    double scale = last / span;
    Arrays.fill(buckets, 0);
    for (int i = 0; i < count; i++) {
      buckets[Math.min(last, (int) ((next[due[i]] - start) * scale)) + 1]++;
    }
    int running = 0;
    for (int bucket = 0; bucket <= last; bucket++) {
      running += buckets[bucket];
      buckets[bucket] = running;
    }
    sorted.clear();
    late.clear();
    for (int i = 0; i < count; i++) {
      double at = next[due[i]];
      int place = buckets[Math.min(last, (int) ((at - start) * scale))]++;
      sorted.times[place] = at;
      sorted.indices[place] = due[i];
    }
    for (int i = 1; i < count; i++) {
      if (sorted.times[i] < sorted.times[i - 1]) {
        sorted.sink(i, sorted.times[i], sorted.indices[i]);
      }
    }
    sorted.times[count] = Patches.NEVER;
  }
}
