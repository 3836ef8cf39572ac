package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.gillespie.LinkTargets;
import java.util.Arrays;

/**
 * The hops of one window that touch a block, listed by the patch they leave and the one they reach.
 */
final class HopLists {
  static final int NONE = -1;

  private static final int SOURCE = 0;
  private static final int TARGET = 1;
  private static final int CHANNEL = 2;
  private static final int NEXT_OUT = 3;
  private static final int NEXT_IN = 4;
  private static final int FIELDS = 5;

  /** Each patch's first departure and first arrival, side by side. */
  private final int[] heads;

  private double[] times = new double[4];
  private int[] fields = new int[4 * FIELDS];
  private int size;

  HopLists(int patches) {
    heads = new int[2 * patches];
    Arrays.fill(heads, NONE);
  }

  void clear() {
    if (size > 0) {
      Arrays.fill(heads, NONE);
      size = 0;
    }
  }

  /** Lists a hop first among its ends' hops. Both ends are {@link LinkTargets} targets. */
  void add(double time, int source, int target, int channel) {
    if (size == times.length) {
      times = Arrays.copyOf(times, size + size / 4 + 4);
      fields = Arrays.copyOf(fields, times.length * FIELDS);
    }
    int hop = size++;
    int at = hop * FIELDS;
    times[hop] = time;
    fields[at + SOURCE] = source;
    fields[at + TARGET] = target;
    fields[at + CHANNEL] = channel;
    if (source >= 0) {
      relist(hop, source);
    }
    if (target >= 0) {
      fields[at + NEXT_IN] = heads[2 * target + 1];
      heads[2 * target + 1] = hop;
    }
  }

  /** Removes the arrival that a source sent at a time; a patch fires at most once at any time. */
  void withdraw(double time, int source, int target) {
    int before = NONE;
    int hop = firstIn(target);
    while (times[hop] != time || source(hop) != source) {
      before = hop;
      hop = nextIn(hop);
    }
    if (before == NONE) {
      heads[2 * target + 1] = nextIn(hop);
    } else {
      fields[before * FIELDS + NEXT_IN] = nextIn(hop);
    }
  }

  /**
   * Empties a patch's list of departures, and returns them earliest first through {@link #nextOut}.
   */
  int detachOut(int source) {
    int reversed = NONE;
    int hop = heads[2 * source];
    while (hop != NONE) {
      int following = nextOut(hop);
      fields[hop * FIELDS + NEXT_OUT] = reversed;
      reversed = hop;
      hop = following;
    }
    heads[2 * source] = NONE;
    return reversed;
  }

  /** Puts a detached departure back. */
  void relist(int hop, int source) {
    fields[hop * FIELDS + NEXT_OUT] = heads[2 * source];
    heads[2 * source] = hop;
  }

  int nextOut(int hop) {
    return fields[hop * FIELDS + NEXT_OUT];
  }

  int firstIn(int target) {
    return heads[2 * target + 1];
  }

  int nextIn(int hop) {
    return fields[hop * FIELDS + NEXT_IN];
  }

  double time(int hop) {
    return times[hop];
  }

  int source(int hop) {
    return fields[hop * FIELDS + SOURCE];
  }

  int target(int hop) {
    return fields[hop * FIELDS + TARGET];
  }

  int channel(int hop) {
    return fields[hop * FIELDS + CHANNEL];
  }
}
