package dev.patchwork.report;

import dev.patchwork.model.time.Series;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.stored.TotalsReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The series, and the environment of each shown trial's first replicate. */
final class ForcingCourses {
  private static final int MOST_LINES = 8;
  private static final int MOST_TRIALS = 24;

  private ForcingCourses() {}

  /** Empty if the scenario has neither, or no time has passed. */
  static Optional<JsonObject> read(ReportedRun run, List<TimeCourse> courses) {
    List<Series> measured =
        run.model().map(model -> model.scenario().model().forcing().series()).orElse(List.of());
    List<String> environment = run.values().environment();
    double end =
        courses.stream()
            .flatMap(course -> course.samples().stream())
            .mapToDouble(TimeCourse.Sample::time)
            .max()
            .orElse(0);
    if (end == 0 || (measured.isEmpty() && environment.isEmpty())) {
      return Optional.empty();
    }
    if (measured.size() > MOST_LINES || environment.size() > MOST_LINES) {
      run.notes()
          .remark(
              "At most "
                  + MOST_LINES
                  + " series and as many species of the environment are drawn.");
    }
    return Optional.of(
        new JsonObject()
            .put(
                "series",
                measured.stream().limit(MOST_LINES).map(series -> line(series, end)).toList())
            .put(
                "environments",
                run.folder().has(RunFolder.ENVIRONMENT) ? environments(run, courses) : List.of()));
  }

  private static JsonObject line(Series series, double end) {
    ThinnedLine line = new ThinnedLine(end);
    double[] range = new double[2];
    for (int slice = 0; slice < ThinnedLine.SLICES; slice++) {
      double from = end * slice / ThinnedLine.SLICES;
      double to = end * (slice + 1) / ThinnedLine.SLICES;
      long first = series.piece(from);
      long last = series.piece(to);
      line.add(from, series.at(from));
      if (last - first > 2) {
        series.bounds(from, to, range, 0);
        line.add(from, range[0]);
        line.add(from, range[1]);
      }
      for (long row = first + 1; row <= last && last - first <= 2; row++) {
        line.add(series.start(row), series.in(row - 1, series.start(row)));
        line.add(series.start(row), series.in(row, series.start(row)));
      }
    }
    line.add(end, series.at(end));
    return line.json(series.name());
  }

  private static List<JsonObject> environments(ReportedRun run, List<TimeCourse> courses) {
    List<JsonObject> shown = new ArrayList<>();
    try (TotalsReader rows =
        new TotalsReader(run.folder().file(RunFolder.ENVIRONMENT), run.grid())) {
      for (TimeCourse course : courses.subList(0, Math.min(MOST_TRIALS, courses.size()))) {
        if (rows.seek(course.trial(), 0)) {
          shown.add(
              new JsonObject()
                  .put("label", run.label(course.trial()))
                  .put("lines", environment(run, course, rows)));
        }
      }
    }
    return shown;
  }

  private static List<JsonObject> environment(
      ReportedRun run, TimeCourse course, TotalsReader rows) {
    List<String> names = run.values().environment().stream().limit(MOST_LINES).toList();
    double end =
        course.samples().stream()
            .filter(sample -> sample.first().length > 0)
            .mapToDouble(TimeCourse.Sample::time)
            .max()
            .orElse(0);
    double scale = course.samples().get(course.samples().size() - 1).time();
    List<ThinnedLine> lines = names.stream().map(name -> new ThinnedLine(scale)).toList();
    double[] counts = new double[names.size()];
    for (; rows.isIn(course.trial(), 0); rows.next()) {
      for (int s = 0; s < counts.length; s++) {
        if (rows.time() > 0) {
          lines.get(s).add(rows.time(), counts[s]);
        }
        counts[s] = rows.value(s);
        lines.get(s).add(rows.time(), counts[s]);
      }
      end = Math.max(end, rows.time());
    }
    List<JsonObject> drawn = new ArrayList<>();
    for (int s = 0; s < counts.length; s++) {
      lines.get(s).add(end, counts[s]);
      drawn.add(lines.get(s).json(names.get(s)));
    }
    return drawn;
  }
}
