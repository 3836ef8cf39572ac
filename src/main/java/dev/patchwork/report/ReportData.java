package dev.patchwork.report;

import dev.patchwork.model.plan.Sweep;
import dev.patchwork.results.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Gathers what the page shows from the run's tables. */
final class ReportData {
  private final ReportedRun run;
  private final ReferenceCurves curves;
  private final JsonObject data = new JsonObject();
  private final String finding;

  ReportData(ReportedRun run, ReferenceCurves curves) {
    this.curves = curves;
    this.run = run;
    ReportNotes notes = run.notes();
    describe();
    Optional<Probabilities> chances =
        notes.attempt("the probabilities", () -> Probabilities.read(run));
    Optional<TotalsSummary> totals = notes.attempt("the totals", () -> TotalsSummary.read(run));
    chances.ifPresent(this::add);
    totals.ifPresent(this::add);
    notes
        .attempt("the times and final values", () -> EndDistributions.read(run))
        .ifPresent(endings -> data.put("endings", endings));
    notes
        .attempt("the observables and families", () -> ReadoutCourses.read(run))
        .ifPresent(readouts -> data.put("readouts", readouts));
    if (run.outline().places().patches() > 1
        && run.info().files().contains(RunFolder.PATCHES)
        && run.folder().has(RunFolder.PATCHES)) {
      notes.attempt("the patches", () -> PatchMovie.read(run)).ifPresent(this::addMovie);
    }
    finding = Headline.of(run, chances, totals);
    data.put("remarks", notes.remarks());
  }

  JsonObject data() {
    return data;
  }

  String finding() {
    return finding;
  }

  private void describe() {
    Sweep sweep = run.grid().sweep();
    List<JsonObject> axes = new ArrayList<>();
    List<Sweep.Axis> swept = sweep.axes();
    // Columns that change together span no grid, so their rows stand for them.
    int designed = sweep.designed() > 1 ? sweep.designed() : 0;
    if (designed > 0) {
      PackedNumbers rows = new PackedNumbers();
      int count = swept.get(0).values().size();
      IntStream.rangeClosed(1, Math.min(count, Probabilities.MOST_ROWS)).forEach(rows::add);
      axes.add(
          new JsonObject()
              .put("name", "Row of the design")
              .put("length", count)
              .put("values", rows));
    }
    for (int column = designed; column < swept.size(); column++) {
      Sweep.Axis axis = swept.get(column);
      PackedNumbers values = new PackedNumbers();
      axis.values().stream().limit(Probabilities.MOST_ROWS).forEach(values::exact);
      axes.add(
          new JsonObject()
              .put("name", run.grid().swept().get(column))
              .put("length", axis.values().size())
              .put("values", values));
    }
    DisplayTimeUnit clock = DisplayTimeUnit.of(run);
    data.put("name", run.info().name())
        .put("columns", run.columns())
        .put("types", run.types())
        .put("lottery", run.isLottery())
        .put("patches", run.outline().places().patches())
        .put("sampled", run.timing().sampled())
        .put("clocks", clock.choices(run))
        .put("axes", axes);
    run.shown().remark().ifPresent(run.notes()::remark);
  }

  private void add(Probabilities chances) {
    data.put("chances", chances.json());
    if (run.grid().invades()
        && run.grid().sweep().axes().size() == 2
        && run.grid().sweep().designed() < 2) {
      run.notes()
          .attempt("the critical line", curves::critical)
          .ifPresent(lines -> data.put("critical", lines));
    }
  }

  private void add(TotalsSummary totals) {

    List<JsonObject> courses = new ArrayList<>();
    for (TimeCourse course : totals.courses()) {
      JsonObject json = course.json().put("label", run.label(course.trial()));
      run.notes()
          .attempt("the deterministic limit", () -> curves.limit(course))
          .ifPresent(limit -> json.put("limit", limit));
      if (run.types().size() == 2 && !run.isLottery() && run.timing().sampled()) {
        run.notes()
            .attempt("the slow manifold", () -> curves.manifold(course.trial()))
            .ifPresent(curve -> json.put("manifold", curve));
      }
      courses.add(json);
    }
    run.notes()
        .attempt("the series and the environment", () -> ForcingCourses.read(run, totals.courses()))
        .ifPresent(forcing -> data.put("forcing", forcing));
    data.put("courses", courses).put("ends", totals.packedEnds());
  }

  private void addMovie(JsonObject movie) {
    data.put("movie", movie);
    movie.put("hasEvents", run.outline().sampler().hasEvents());
    if (run.outline().recording().patches().length > 0) {
      run.notes()
          .attempt("the recorded events", () -> RecordedEvents.read(run))
          .ifPresent(events -> movie.put("events", events));
    }
  }
}
