package dev.patchwork.report;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.time.TimeAxis;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.results.outline.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;

/**
 * The unit that times are shown in: the scenario's, unless that gives numbers too long to read.
 *
 * @param size in the scenario's unit
 */
record DisplayTimeUnit(String unit, double size) {
  private static final List<DisplayTimeUnit> IN_SECONDS =
      List.of(
          new DisplayTimeUnit("seconds", 1),
          new DisplayTimeUnit("minutes", 60),
          new DisplayTimeUnit("hours", 3600),
          new DisplayTimeUnit("days", 86_400));
  private static final double LONGEST = 100_000;

  static DisplayTimeUnit of(ReportedRun run) {
    DisplayTimeUnit own = own(run);
    Timing timing = run.timing();
    double span =
        Double.isFinite(timing.until())
            ? timing.until()
            : DoubleStream.of(timing.samples().listed())
                .reduce(100 * Objects.requireNonNullElse(timing.samples().every(), 0.0), Math::max);
    int index = IN_SECONDS.stream().map(DisplayTimeUnit::unit).toList().indexOf(own.unit);
    if (span < LONGEST || index < 0) {
      return own;
    }
    double seconds = IN_SECONDS.get(index).size;
    DisplayTimeUnit larger = IN_SECONDS.get(span * seconds < 5 * 86_400 ? 2 : 3);
    return new DisplayTimeUnit(larger.unit, larger.size / seconds);
  }

  private static DisplayTimeUnit own(ReportedRun run) {
    String unit = run.timing().unit();
    return new DisplayTimeUnit(unit.isEmpty() && run.isLottery() ? "generations" : unit, 1);
  }

  /** Dates if the run has a calendar, then this unit and, if it is another, the scenario's. */
  List<JsonObject> choices(ReportedRun run) {
    List<JsonObject> choices = new ArrayList<>();
    TimeAxis axis = run.timing().axis();
    if (axis.calendar() != null && axis.unit() != null) {
      choices.add(
          json()
              .put("start", axis.calendar().start().second() + axis.calendar().start().nano() / 1e9)
              .put("seconds", axis.unit().in(UnitOfTime.SECONDS, size))
              .put("wholeYears", axis.calendar().wholeYears()));
    }
    choices.addAll(size == 1 ? List.of(json()) : List.of(json(), own(run).json()));
    return choices;
  }

  private JsonObject json() {
    return new JsonObject().put("unit", unit).put("size", size);
  }

  /** Such as "After 253 days". */
  String after(double time) {
    String number = NumberText.rounded(time / size, 6);
    if (unit.isEmpty()) {
      return "By time " + number;
    }
    return "After " + number + " " + (number.equals("1") ? unit.replaceFirst("s$", "") : unit);
  }
}
