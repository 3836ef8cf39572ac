package dev.patchwork.curves;

import dev.patchwork.report.JsonObject;
import dev.patchwork.report.PackedNumbers;
import dev.patchwork.report.ReferenceCurves;
import dev.patchwork.report.ReportedRun;
import dev.patchwork.report.TimeCourse;
import java.util.Optional;

/** Computes a report's reference curves, at a bounded cost. */
public final class ReferenceCurveCalculator implements ReferenceCurves {
  private final ReportedRun run;
  private final DeterministicCurves limit;

  public ReferenceCurveCalculator(ReportedRun run) {
    this.run = run;
    limit = new DeterministicCurves(run);
  }

  @Override
  public Optional<JsonObject> limit(TimeCourse course) {
    return run.model().flatMap(model -> limit.beside(course));
  }

  @Override
  public Optional<PackedNumbers> manifold(int trial) {
    return run.model().flatMap(model -> TheoryCurves.manifold(run, trial));
  }

  @Override
  public Optional<JsonObject> critical() {
    return run.model().flatMap(model -> TheoryCurves.critical(run));
  }
}
