package dev.patchwork.model;

import dev.patchwork.expression.Numbers;
import java.math.BigDecimal;

/** The times first + k·interval, summed in decimal so that 3 × 0.1 is 0.3. */
public final class Ticks {
  private final BigDecimal first;
  private final BigDecimal interval;
  private final double start;
  private final double step;
  private final boolean whole;

  public Ticks(double first, double interval) {
    this.first = new BigDecimal(Numbers.exact(first));
    this.interval = new BigDecimal(Numbers.exact(interval));
    start = first;
    step = interval;
    whole = first * 2 == Math.rint(first * 2) && interval == Math.rint(interval);
  }

  public double at(long index) {
    if (whole || index == 0) {
      return start + index * step;
    }
    return interval.multiply(BigDecimal.valueOf(index)).add(first).doubleValue();
  }

  /** How many ticks are at or before a time; also the index of the next. */
  public long countUpTo(double time) {
    if (time < start) {
      return 0;
    }
    long index = (long) Math.min(0x1p62, Math.max(0, (time - start) / step - 2));
    while (index < 1L << 62 && at(index) <= time) {
      index++;
    }
    return index;
  }

  /** The first tick later than a time. */
  public double after(double time) {
    return at(countUpTo(time));
  }

  public boolean contains(double time) {
    return time >= start && at(countUpTo(time) - 1) == time;
  }
}
