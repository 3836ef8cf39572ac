package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.gillespie.PatchArrays;
import java.util.Arrays;

/**
 * A queue for many patches: a calendar of short slices of time, each sorted when its turn comes.
 * The next patch is then known before the current event is finished, and the processor overlaps the
 * two. A patch whose time changes is entered again, and its outdated entry skipped.
 */
final class CalendarQueue implements NextEventQueue {
  /** The events that a slice aims to hold. */
  private static final int WANTED = 64;

  /** The calendar spans about this many events for each patch; later times wait for the next. */
  private static final int DEPTH = 4;

  private static final int ROOM = 4 * WANTED;

  private static final double WHOLE = 0x1p52;

  private final PatchArrays patches;
  private final double[] next;

  /** The slice that each patch is entered in; {@link #slices} stands for none. */
  private final int[] entered;

  private final int slices;
  private final int[] entries;
  private final int[] sizes;
  private final int[] due;
  private final CalendarBucket sorted;
  private double origin;
  private double perTime = 1;
  private int current;
  private double currentPosition;

  /** The patches to enter again when the current slice is over. */
  private final int[] moved = new int[4 * ROOM];

  private int moves;

  private double time;

  CalendarQueue(PatchArrays patches) {
    this.patches = patches;
    next = new double[patches.ids.length];
    entered = new int[next.length];
    slices = DEPTH * next.length / WANTED + 1;
    entries = new int[(slices + 1) * ROOM];
    sizes = new int[slices + 1];
    due = new int[next.length + ROOM];
    sorted = new CalendarBucket(patches, 2 * WANTED);
  }

  @Override
  public void rebuild() {
    for (int i = 0; i < next.length; i++) {
      next[i] = patches.next(i);
    }
    expire();
  }

  @Override
  public int first() {
    while (true) {
      if (sorted.isEmpty() && !refill()) {
        time = PatchArrays.NEVER;
        return 0;
      }
      time = sorted.time();
      int index = sorted.take();
      if (next[index] == time) {
        return index;
      }
    }
  }

  @Override
  public int channel() {
    return sorted.channel();
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public void update(int index, double newTime) {
    boolean same = next[index] == newTime;
    next[index] = newTime;
    if (position(newTime) <= currentPosition) {
      // Even at the same time, as its channel was chosen for other counts.
      sorted.insert(newTime, index);
    } else if (!same) {
      moved[moves++] = index;
    }
    // The rates have outgrown the slices.
    if (moves == moved.length || sorted.used() > 2 * next.length) {
      expire();
    }
  }

  /** A time's slice plus 2^52, where doubles are whole numbers. */
  private double position(double at) {
    return (at - origin) * perTime + WHOLE;
  }

  private int slice(double at) {
    long beyond =
        Double.doubleToRawLongBits(position(at)) - Double.doubleToRawLongBits(WHOLE) - slices;
    return slices + (int) (beyond & (beyond >> 63));
  }

  /** Without branches: an entry that is not needed is written but not counted. */
  private void enter(int index, int slice) {
    int size = sizes[slice];
    entries[slice * ROOM + size] = index;
    size += (-(slice ^ entered[index]) & (slice - slices)) >>> 31;
    entered[index] = slice;
    sizes[slice] = Math.min(size, ROOM - 1);
  }

  /** Sorts the next slice that holds anything; false if no patch will ever fire. */
  private boolean refill() {
    for (int i = 0; i < moves; i++) {
      enter(moved[i], slice(next[moved[i]]));
    }
    moves = 0;
    while (sorted.isEmpty()) {
      if (current + 1 >= slices && !drawUp()) {
        return false;
      }
      currentPosition = WHOLE + ++current;
      // A full slice has lost entries, so every patch is looked at.
      boolean full = sizes[current] == ROOM - 1;
      int count = 0;
      for (int i = 0; i < (full ? next.length : sizes[current]); i++) {
        int index = full ? i : entries[current * ROOM + i];
        due[count] = index;
        count += ((entered[index] ^ current) - 1) >>> 31;
      }
      sorted.fill(due, count, next, origin + (current - 0.5) / perTime, perTime);
    }

    return true;
  }

  /** Starts the calendar at the earliest time, with slices sized by the total rate. */
  private boolean drawUp() {
    double rate = 0;
    double earliest = PatchArrays.NEVER;
    for (int i = 0; i < next.length; i++) {
      if (next[i] < PatchArrays.NEVER) {
        rate += patches.total(i);
        earliest = next[i] < earliest ? next[i] : earliest;
      }
    }
    if (earliest == PatchArrays.NEVER) {
      return false;
    }
    origin = earliest;
    perTime = Math.max(1e-300, Math.min(1e300, rate / WANTED));
    current = -1;
    Arrays.fill(sizes, 0);
    Arrays.fill(entered, slices);
    for (int i = 0; i < next.length; i++) {
      enter(i, slice(next[i]));
    }
    return true;
  }

  /** Empties the calendar, so that the next call draws it up afresh. */
  private void expire() {
    sorted.clear();
    moves = 0;
    current = slices - 1;
    currentPosition = Double.NEGATIVE_INFINITY;
  }
}
