package dev.patchwork.dynamics.ode;

import dev.patchwork.expression.PathBounds;
import dev.patchwork.model.time.TimeSlots;

/**
 * The time and the series as the rate equations read them. Within a span each series keeps to one
 * of its pieces, so it is a straight line up to and including the span's end.
 */
final class SpanClock {
  private final TimeSlots slots;
  private final long[] pieces;

  SpanClock(TimeSlots slots) {
    this.slots = slots;
    pieces = new long[Math.max(0, slots.count() - 1)];
    beginSpan(0);
  }

  boolean runs() {
    return slots.count() > 0;
  }

  boolean holds(int slot) {
    return slot >= slots.first() && slot < slots.first() + slots.count();
  }

  /** Returns the time of the next row of any series, where the span must end. */
  double beginSpan(double time) {
    double end = Double.POSITIVE_INFINITY;
    for (int i = 0; i < pieces.length; i++) {
      pieces[i] = slots.series().get(i).piece(time);
      end = Math.min(end, slots.series().get(i).start(pieces[i] + 1));
    }
    return end;
  }

  /** Sets the time in every patch. */
  void write(double time, double[] states, int width) {
    for (int slot = slots.first(); holds(slot); slot++) {
      double value = value(slot, time);
      for (int at = slot; at < states.length; at += width) {
        states[at] = value;
      }
    }
  }

  /** One of its slots between two times. */
  PathBounds between(int slot, double from, double to) {
    double first = value(slot, from);
    double last = value(slot, to);
    double quarter = (last - first) / 4;
    return PathBounds.curve(
        new double[] {first, first + quarter, first + 2 * quarter, last - quarter, last});
  }

  private double value(int slot, double time) {
    int series = slot - slots.first() - 1;
    return series < 0 ? time : slots.series().get(series).in(pieces[series], time);
  }
}
