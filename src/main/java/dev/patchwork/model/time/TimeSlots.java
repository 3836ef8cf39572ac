package dev.patchwork.model.time;

import dev.patchwork.expression.Expression;
import java.util.List;

/**
 * Where a patch's state holds the time and then each series, for compiled rates to read. They are
 * scratch: a method writes them before it evaluates a rate.
 *
 * @param count 0 if no rate reads the time
 */
public record TimeSlots(int first, int count, List<Series> series) {
  public boolean contains(Expression leaf) {
    return leaf instanceof Expression.Slot slot
        && slot.index() >= first
        && slot.index() < first + count;
  }

  public void write(double time, double[] state, int offset) {
    for (int i = 0; i < count; i++) {
      state[offset + first + i] = i == 0 ? time : series.get(i - 1).at(time);
    }
  }

  /** The slot of the time or of a series. */
  public Expression of(Expression leaf) {
    return new Expression.Slot(
        leaf instanceof Expression.SeriesValue value ? first + 1 + value.index() : first);
  }
}
