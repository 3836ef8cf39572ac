package dev.patchwork.model.time;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A function of time from a table. Its rows, repeated if it has a period, are numbered on from 0,
 * and a piece lasts from one row to the next. Beyond the ends it stays level. Immutable.
 */
public final class Series {
  private final String name;
  private final double[] times;
  private final boolean steps;
  private final double period;
  private final int size;

  /** Multiplies the times and the period into whole numbers, whose sums are exact; or 0. */
  private final double scale;

  /** Binary trees of the least and greatest values, with the rows as their second halves. */
  private final double[] lows;

  private final double[] highs;

  /**
   * @param times ascending
   * @param steps whether a value holds until the next row; otherwise it changes linearly
   * @param period at least from the first row to the last; infinite if it does not repeat
   */
  public Series(String name, double[] times, double[] values, boolean steps, double period) {
    this.name = name;
    this.times = times;
    this.steps = steps;
    this.period = period;
    size = times.length;
    scale = Double.isFinite(period) ? scale(times, period) : 0;
    lows = new double[2 * size];
    System.arraycopy(values, 0, lows, size, size);
    highs = lows.clone();
    for (int node = size - 1; node > 0; node--) {
      lows[node] = Math.min(lows[2 * node], lows[2 * node + 1]);
      highs[node] = Math.max(highs[2 * node], highs[2 * node + 1]);
    }
  }

  /** The seconds in a day, and in a whole number of both weeks and years, clear any unit. */
  private static double scale(double[] times, double period) {
    return DoubleStream.of(1, 86_400, 883_612_800)
        .flatMap(
            base -> DoubleStream.iterate(base, factor -> factor <= 1e12, factor -> 10 * factor))
        .filter(
            factor ->
                DoubleStream.concat(DoubleStream.of(period), DoubleStream.of(times))
                    .allMatch(
                        time ->
                            Math.abs(time * factor) < 0x1p44
                                && Math.rint(time * factor) / factor == time))
        .findFirst()
        .orElse(0);
  }

  public String name() {
    return name;
  }

  public int size() {
    return size;
  }

  public boolean steps() {
    return steps;
  }

  public double period() {
    return period;
  }

  public double at(double time) {
    return in(piece(time), time);
  }

  /** The number of the last row at or before a time. */
  public long piece(double time) {
    double cycle = Double.isFinite(period) ? Math.floor((time - times[0]) / period) : 0;
    if (cycle * size > 0x1p50) {
      return 1L << 50;
    }
    int found = Arrays.binarySearch(times, cycle == 0 ? time : time - cycle * period);
    long row = ((long) cycle) * size + (found < 0 ? -found - 2 : found);
    // The rows' times are rounded sums, and they decide.
    while (start(row) > time) {
      row--;
    }
    while (start(row + 1) <= time) {
      row++;
    }
    return row;
  }

  /** The time of a row. */
  public double start(long row) {
    if (row >= 0 && row < size) {
      return times[(int) row];
    }
    if (Double.isInfinite(period)) {
      return row < 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    double cycle = (double) Math.floorDiv(row, size);
    double time = times[Math.floorMod(row, size)];
    // Rounded once, as sample times are, so that equal instants are equal in every cycle.
    return scale == 0
        ? cycle * period + time
        : (cycle * Math.rint(period * scale) + Math.rint(time * scale)) / scale;
  }

  /** The value that a piece gives, also at its very end. */
  public double in(long piece, double time) {
    double from = value(piece);
    double to = value(piece + 1);
    double start = start(piece);
    if (steps || from == to || time <= start) {
      return from;
    }
    double value = from + (to - from) * ((time - start) / (start(piece + 1) - start));
    return Math.max(Math.min(from, to), Math.min(Math.max(from, to), value));
  }

  /** Writes the least and then the greatest value between two times, both included. */
  public void bounds(double from, double to, double[] out, int at) {
    long first = piece(from);
    long last = from == to ? first : piece(to);
    out[at] = Math.min(in(first, from), in(last, to));
    out[at + 1] = Math.max(in(first, from), in(last, to));
    int begin = Math.floorMod(first + 1, size);
    int end = begin + (int) Math.min(size, last - first);
    widen(begin, Math.min(end, size), out, at);
    widen(0, end - size, out, at);
  }

  private void widen(int firstRow, int endRow, double[] out, int at) {
    for (int left = firstRow + size, right = endRow + size;
        left < right;
        left = (left + 1) / 2, right /= 2) {
      out[at] = Math.min(out[at], Math.min(lows[left], lows[right - 1]));
      out[at + 1] = Math.max(out[at + 1], Math.max(highs[left], highs[right - 1]));
    }
  }

  private double value(long row) {
    return lows[
        size
            + (Double.isFinite(period)
                ? Math.floorMod(row, size)
                : (int) Math.max(0, Math.min(size - 1, row)))];
  }
}
