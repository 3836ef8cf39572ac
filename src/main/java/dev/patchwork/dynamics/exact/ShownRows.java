package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.neighbours.NeighbourViews;
import java.util.Arrays;

/**
 * The changes that patches show their neighbours in one window, as a list for each row of the
 * {@link NeighbourViews}. A change belongs to an instant: a time, and the patch that fired then.
 */
final class ShownRows {
  static final int NONE = -1;

  /**
   * Kinds of message beside hops: a list begins anew; a change, plus its origin; one of its values.
   */
  private static final long BEGIN = 1L << 40;

  private static final long VALUE = BEGIN + 1;
  private static final long CHANGE = 1L << 41;

  private final NeighbourViews views;
  private final int length;

  /** The rows at the window's start. */
  private final double[] start;

  private final int[] heads;
  private final int[] tails;
  private double[] times = new double[4];
  private int[] origins = new int[4];
  private int[] nexts = new int[4];
  private int[] rows = new int[4];
  private double[] values;
  private int size;

  /** While a change is received, how many of its values have come. */
  private int received;

  ShownRows(NeighbourViews views) {
    this.views = views;
    length = views.rowLength;
    start = new double[views.seen.length];
    heads = new int[views.rows()];
    tails = new int[heads.length];
    values = new double[4 * length];
    Arrays.fill(heads, NONE);
  }

  void open() {
    for (int change = 0; change < size; change++) {
      heads[rows[change]] = NONE;
    }
    size = 0;
    System.arraycopy(views.seen, 0, start, 0, start.length);
  }

  /** Notes a row as it is seen now. */
  void add(int row, double time, int origin) {
    append(row, time, origin);
    System.arraycopy(views.seen, row * length, values, (size - 1) * length, length);
  }

  private void append(int row, double time, int origin) {
    if (size == times.length) {
      int room = size + size / 2;
      times = Arrays.copyOf(times, room);
      origins = Arrays.copyOf(origins, room);
      nexts = Arrays.copyOf(nexts, room);
      rows = Arrays.copyOf(rows, room);
      values = Arrays.copyOf(values, room * length);
    }
    if (heads[row] == NONE) {
      heads[row] = size;
    } else {
      nexts[tails[row]] = size;
    }
    tails[row] = size;
    times[size] = time;
    origins[size] = origin;
    rows[size] = row;
    nexts[size++] = NONE;
  }

  /** Empties a row's list, and returns its first change as it was. */
  int detach(int row) {
    int first = heads[row];
    heads[row] = NONE;
    return first;
  }

  boolean isSame(int row, int detached) {
    int a = heads[row];
    int b = detached;
    while (a != NONE
        && b != NONE
        && times[a] == times[b]
        && origins[a] == origins[b]
        && Arrays.equals(
            values, a * length, (a + 1) * length, values, b * length, (b + 1) * length)) {
      a = nexts[a];
      b = nexts[b];
    }
    return a == NONE && b == NONE;
  }

  int first(int row) {
    return heads[row];
  }

  int next(int change) {
    return nexts[change];
  }

  double time(int change) {
    return times[change];
  }

  int origin(int change) {
    return origins[change];
  }

  /** Makes a change seen, and returns its row. */
  int apply(int change) {
    System.arraycopy(values, change * length, views.seen, rows[change] * length, length);
    return rows[change];
  }

  void showStart(int row) {
    System.arraycopy(start, row * length, views.seen, row * length, length);
  }

  /** Shows all rows as at the window's start, or as at its end. */
  void showAll(boolean atEnd) {
    for (int change = 0; change < size; change++) {
      int row = rows[change];
      if (atEnd && heads[row] != NONE) {
        apply(tails[row]);
      } else {
        showStart(row);
      }
    }
  }

  /** Sends a hosted patch's whole list to the other blocks that read it. */
  void send(int index, int patch, MigrantOutbox outbox) {
    for (int reader : views.audience(index)) {
      Migrants.Builder batch = outbox.toward(reader);
      batch.add(patch, reader, BEGIN, 0);
      for (int change = heads[index]; change != NONE; change = nexts[change]) {
        batch.add(patch, reader, CHANGE + origins[change], times[change]);
        for (int at = change * length; at < (change + 1) * length; at++) {
          batch.add(patch, reader, VALUE, values[at]);
        }
      }
    }
  }

  static boolean isAboutRows(long kind) {
    return kind >= BEGIN;
  }

  /** Takes one record that {@link #send} wrote. Returns the row if its list begins anew, or −1. */
  int receive(int source, long kind, double value) {
    if (kind == VALUE) {
      values[(size - 1) * length + received++] = value;
      return NONE;
    }
    int row = views.rowOf(source);
    if (kind == BEGIN) {
      heads[row] = NONE;
      return row;
    }
    append(row, value, (int) (kind - CHANGE));
    received = 0;
    return NONE;
  }
}
