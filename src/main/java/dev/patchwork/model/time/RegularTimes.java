package dev.patchwork.model.time;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * The times first + k·interval, summed exactly and rounded once, so that 3 × 0.1 is 0.3 and, in
 * days, 5 × 1 hour is 5 hours.
 */
public final class RegularTimes {
  private final BigDecimal first;
  private final BigDecimal interval;
  private final int denominator;
  private final double start;
  private final double step;
  private final boolean whole;

  /** The same fractions in whole numbers, which doubles sum exactly while they are small. */
  private final double scaledFirst;

  private final double scaledInterval;
  private final double scale;

  /** Takes each time as the shortest decimal, or converted decimal, that rounds to it. */
  public RegularTimes(double first, double interval) {
    ExactTime from = ExactTime.shortest(first);
    ExactTime by = ExactTime.shortest(interval);
    BigInteger shared =
        BigInteger.valueOf(from.denominator()).gcd(BigInteger.valueOf(by.denominator()));
    denominator = from.denominator() / shared.intValue() * by.denominator();
    this.first = from.over(denominator);
    this.interval = by.over(denominator);
    start = first;
    step = interval;
    whole = first * 2 == Math.rint(first * 2) && interval == Math.rint(interval);
    int places = Math.max(0, Math.max(this.first.scale(), this.interval.scale()));
    scaledFirst = this.first.movePointRight(places).doubleValue();
    scaledInterval = this.interval.movePointRight(places).doubleValue();
    scale = BigDecimal.valueOf(denominator).movePointRight(places).doubleValue();
  }

  public double at(long index) {
    if (whole || index == 0) {
      return start + index * step;
    }
    double scaled = scaledFirst + index * scaledInterval;
    if (scaled < 0x1p53 && scale < 0x1p53) {
      return scaled / scale;
    }
    return new ExactTime(interval.multiply(BigDecimal.valueOf(index)).add(first), denominator)
        .value();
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
