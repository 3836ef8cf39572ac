package dev.patchwork.observation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Event records, each patch's in its own order. Whoever hands it on no longer changes it. */
public final class EventRecords {
  /** The neighbour of an event that is no movement. */
  public static final int NOBODY = -1;

  private double[] times = new double[0];
  private double[] amounts = new double[0];

  /** Patch, code and neighbour of each record in turn. */
  private int[] fields = new int[0];

  private int size;

  /** Adds a record; {@code code} is the index of its {@link EventType}. */
  public void add(double time, int patch, int code, int neighbour, double amount) {
    if (size == times.length) {
      reserve(Math.max(16, 2 * size));
    }
    times[size] = time;
    amounts[size] = amount;
    fields[3 * size] = patch;
    fields[3 * size + 1] = code;
    fields[3 * size + 2] = neighbour;
    size++;
  }

  /** Makes room for this many records in all, which is no fewer than it has. */
  public void reserve(int capacity) {
    times = Arrays.copyOf(times, capacity);
    amounts = Arrays.copyOf(amounts, capacity);
    fields = Arrays.copyOf(fields, 3 * capacity);
  }

  public void add(EventRecords from, int record) {
    add(
        from.time(record),
        from.patch(record),
        from.code(record),
        from.neighbour(record),
        from.amount(record));
  }

  /** Adds the records of an intervention that has left these counts in a patch. */
  public void addIntervention(
      double time, int patch, int intervention, int species, double[] state, int offset) {
    for (int s = 0; s < species; s++) {
      add(time, patch, s, NOBODY, state[offset + s]);
    }
    add(time, patch, species + intervention, NOBODY, 1);
  }

  /** These records, less so many of the last ones of each patch named. */
  public EventRecords withoutLast(Map<Integer, Integer> counts) {
    if (counts.isEmpty()) {
      return this;
    }
    Map<Integer, Integer> left = new HashMap<>(counts);
    BitSet dropped = new BitSet();
    for (int record = size - 1; record >= 0; record--) {
      dropped.set(record, left.merge(patch(record), -1, Integer::sum) >= 0);
    }
    EventRecords kept = new EventRecords();
    for (int record = dropped.nextClearBit(0);
        record < size;
        record = dropped.nextClearBit(record + 1)) {
      kept.add(this, record);
    }
    return kept;
  }

  public int size() {
    return size;
  }

  /** The records' numbers by time; those of one time keep their order. */
  public int[] inTimeOrder() {
    double[] sorted = Arrays.copyOf(times, size);
    Arrays.sort(sorted);
    int[] taken = new int[size];
    int[] order = new int[size];
    for (int record = 0; record < size; record++) {
      int low = 0;
      for (int high = size; low < high; ) {
        int middle = (low + high) >>> 1;
        if (sorted[middle] < times[record]) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      order[low + taken[low]++] = record;
    }
    return order;
  }

  public void truncate(int newSize) {
    size = newSize;
  }

  public double time(int record) {
    return times[record];
  }

  public int patch(int record) {
    return fields[3 * record];
  }

  public int code(int record) {
    return fields[3 * record + 1];
  }

  public int neighbour(int record) {
    return fields[3 * record + 2];
  }

  public double amount(int record) {
    return amounts[record];
  }
}
