package dev.patchwork.scenario.readers;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.time.Series;
import dev.patchwork.scenario.formulas.NameRules;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.series.SeriesFile;
import dev.patchwork.scenario.series.SeriesFile.Point;
import dev.patchwork.scenario.series.SeriesRows;
import java.util.List;
import java.util.Objects;

/** Reads {@code series}. */
public final class SeriesReader {
  private final ConfigNode block;
  private final ReaderContext context;
  private final TimedFiles files;

  /** Defines their names, which formulas need before the run's length is known. */
  public SeriesReader(ConfigNode block, ReaderContext context, TimedFiles files) {
    this.block = block;
    this.context = context;
    this.files = files;
    block
        .entries()
        .forEach(
            (name, node) -> {
              NameRules.checkSpelling(name, node);
              context
                  .scope()
                  .owner(name)
                  .ifPresent(
                      owner -> node.reject("'" + name + "' is already the name of " + owner));
              context.scope().defineSeries(name);
            });
  }

  /** {@code end} is the key that gives {@code until}. */
  public List<Series> read(ConfigNode end, double until) {
    block.origin().problems().throwIfAny();
    return block.entries().entrySet().stream()
        .map(entry -> series(entry.getKey(), entry.getValue(), end, until))
        .toList();
  }

  private Series series(String name, ConfigNode node, ConfigNode end, double until) {

    boolean steps = node.get("between").choice("linear", List.of("linear", "step")).equals("step");
    SeriesFile file = Objects.requireNonNull(files.series.get(name));
    List<Point> points =
        file.points(
            files.calendars, () -> TimedFiles.start(node.get("start"), context), node.get("gaps"));

    double period = node.get("repeat").present() ? period(node, points) : Double.POSITIVE_INFINITY;
    if (!context.scope().isUsed(name)) {
      node.warn("no formula reads this series");
    } else if (Double.isInfinite(period)) {
      requireCover(node, points, end, until);
    }
    if (steps && context.times().inGenerations()) {
      warnOfLateRows(node, points);
    }
    return new Series(
        name,
        points.stream().mapToDouble(Point::time).toArray(),
        points.stream().mapToDouble(Point::value).toArray(),
        steps,
        period);
  }

  private double period(ConfigNode node, List<Point> points) {
    ConfigNode repeat = node.get("repeat");
    double period = context.times().span(repeat);
    block.origin().problems().throwIfAny();
    double span = points.get(points.size() - 1).time() - points.get(0).time();
    if (period < InputLimits.SHORTEST_INTERVAL || period < NumberText.snapped(span)) {
      throw repeat.fatal(
          "must be a period above 0 that holds all rows, and they span " + time(span));
    }
    if (SeriesRows.isGap(period - span, SeriesRows.usualInterval(points))
        && !node.get("gaps").is("fill")) {
      repeat.doubt(
          "leaves a gap of "
              + time(period - span)
              + " from the last row to the first; add the rows, or to bridge it set "
              + node.get("gaps").path()
              + " = fill");
    }
    return Math.max(period, span);
  }

  private void requireCover(ConfigNode node, List<Point> points, ConfigNode end, double until) {
    Point first = points.get(0);
    Point last = points.get(points.size() - 1);
    if (first.time() > 0) {
      node.reject(
          "its first value is at "
              + first.label()
              + ", which is "
              + time(first.time())
              + " after the run starts; start the run there, or set "
              + node.get("start").path()
              + " = \""
              + first.label()
              + "\" to shift this series alone");
    } else if (until > NumberText.snapped(last.time()) && until > last.time()) {
      end.reject(
          (Double.isFinite(until) ? "the run outlasts" : "is missing, so the run may outlast")
              + " "
              + node.path()
              + ", whose last value, at "
              + last.label()
              + ", is at time "
              + time(last.time())
              + "; end the run by then, or give "
              + node.get("repeat").path()
              + " a period");
    }
  }

  /** As where years of 365.25 days meet dates. */
  private static void warnOfLateRows(ConfigNode node, List<Point> points) {
    points.stream()
        .filter(point -> point.time() % 1 > 0 && point.time() % 1 < 0.01)
        .findFirst()
        .ifPresent(
            point ->
                node.warn(
                    "the row at "
                        + point.label()
                        + " comes just after generation "
                        + NumberText.exact(Math.floor(point.time()))
                        + " begins, so only the next one reads it"));
  }

  private String time(double time) {
    return (NumberText.rounded(time, 10) + " " + context.times().unit()).strip();
  }
}
