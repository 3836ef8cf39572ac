package dev.patchwork.scenario.series;

import dev.patchwork.expression.NumberText;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.series.SeriesFile.Point;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Puts a series' rows in order, and finds its gaps. */
public final class SeriesRows {

  /** An interval this many times the usual one has lost a row. */
  private static final double GAP = 1.6;

  private SeriesRows() {}

  static List<Point> cleaned(
      List<Point> written, String heading, DoublePredicate isCode, ConfigNode gaps) {
    boolean fill = gaps.choice("refuse", List.of("refuse", "fill")).equals("fill");
    List<Point> sorted = sorted(written);
    Predicate<Point> missing = point -> Double.isNaN(point.value()) || isCode.test(point.value());
    List<Point> empty = sorted.stream().filter(missing).toList();
    if (empty.size() == sorted.size()) {
      throw sorted.get(0).at().fatal("the column " + heading + " has no values");
    }
    String advice =
        "; fill it in, or set " + gaps.path() + " = fill to bridge gaps from the rows around them";
    if (!empty.isEmpty() && !fill) {
      Point first = empty.get(0);
      first
          .at()
          .doubt(
              "a gap: "
                  + heading
                  + " has no value at "
                  + first.label()
                  + (Double.isNaN(first.value())
                      ? ""
                      : ", as "
                          + NumberText.exact(first.value())
                          + " stands for a missing one (unless you set missing = [])")
                  + (empty.size() > 1 ? ", nor in " + (empty.size() - 1) + " more rows" : "")
                  + advice);
    }
    double usual = usualInterval(sorted);
    int[] after =
        IntStream.range(1, fill ? 0 : sorted.size())
            .filter(i -> isGap(sorted.get(i).time() - sorted.get(i - 1).time(), usual))
            .toArray();
    if (after.length > 0) {
      Point next = sorted.get(after[0]);
      next.at()
          .doubt(
              "a gap: rows are missing between "
                  + sorted.get(after[0] - 1).label()
                  + " and "
                  + next.label()
                  + (after.length > 1 ? ", and in " + (after.length - 1) + " more places" : "")
                  + advice
                  + ", and not as 0");
    }
    gaps.origin().problems().throwIfAny();
    return sorted.stream().filter(missing.negate()).toList();
  }

  private static List<Point> sorted(List<Point> written) {
    List<Point> sorted = written.stream().sorted(Comparator.comparingDouble(Point::time)).toList();
    for (int i = 1; i < sorted.size(); i++) {
      if (sorted.get(i).time() == sorted.get(i - 1).time()) {
        throw sorted
            .get(i)
            .at()
            .fatal(
                "repeats the time "
                    + sorted.get(i).label()
                    + "; keep one row for each time, and use between = step for jumps");
      }
      if (written.get(i).time() < written.get(i - 1).time()) {
        written
            .get(i)
            .at()
            .warnOnce(
                "order",
                written.get(i).label()
                    + " is earlier than the row above it; the rows are taken in order of time");
      }
    }
    return sorted;
  }

  /** The interval that most rows keep, about; NaN if they are irregular. */
  public static double usualInterval(List<Point> sorted) {
    double[] intervals =
        IntStream.range(1, sorted.size())
            .mapToDouble(i -> sorted.get(i).time() - sorted.get(i - 1).time())
            .sorted()
            .toArray();
    if (intervals.length < 3) {
      return Double.NaN;
    }
    double median = intervals[(intervals.length - 1) / 2];
    long regular =
        DoubleStream.of(intervals)
            .filter(interval -> Math.abs(interval / median - 1) <= 0.15)
            .count();
    return 3 * regular >= 2L * intervals.length ? median : Double.NaN;
  }

  public static boolean isGap(double interval, double usual) {
    return interval > GAP * usual;
  }
}
