package dev.patchwork.report;

import dev.patchwork.model.Family;
import dev.patchwork.results.outline.ValueColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The observables and the families over time. */
final class ReadoutCourses implements TotalsSummary.Quantities {
  private static final int MOST_OBSERVABLES = 40;
  private static final int MOST_FAMILIES = 4;
  private static final int MOST_BANDS = 64;

  private final List<ToDoubleFunction<IntToDoubleFunction>> quantities = new ArrayList<>();
  private final JsonObject json = new JsonObject();

  private ReadoutCourses(ReportedRun run) {
    ValueColumns readouts = run.values();
    List<String> names = readouts.observables().stream().limit(MOST_OBSERVABLES).toList();
    int first = readouts.ofPatches().size();
    IntStream.range(first, first + names.size())
        .forEach(column -> quantities.add(row -> row.applyAsDouble(column)));
    json.put("observables", names)
        .put("families", readouts.families().stream().limit(MOST_FAMILIES).map(this::add).toList());
    if (readouts.observables().size() > MOST_OBSERVABLES
        || readouts.families().size() > MOST_FAMILIES) {
      run.notes()
          .remark(
              "At most "
                  + MOST_OBSERVABLES
                  + " observables and "
                  + MOST_FAMILIES
                  + " families are drawn; totals.csv has them all.");
    }
  }

  /** Empty if the scenario has neither. */
  static Optional<JsonObject> read(ReportedRun run) {
    ReadoutCourses readouts = new ReadoutCourses(run);
    if (readouts.size() == 0) {
      return Optional.empty();
    }
    return TotalsSummary.read(run, readouts, false)
        .map(
            totals ->
                readouts
                    .json
                    .put("width", readouts.size())
                    .put("ends", totals.packedEnds())
                    .put(
                        "courses",
                        totals.courses().stream()
                            .map(course -> course.json().put("label", run.label(course.trial())))
                            .toList()));
  }

  /** Adds a family's mean, and then its bands of neighbouring members. */
  private JsonObject add(Family family) {
    int first = quantities.size();
    int perBand = (family.size() - 1) / MOST_BANDS + 1;
    quantities.add(family::mean);
    List<String> labels = new ArrayList<>();
    PackedNumbers centres = new PackedNumbers();
    for (int start = 0; start < family.size(); start += perBand) {
      int from = start;
      int to = Math.min(family.size(), start + perBand);
      quantities.add(
          row ->
              IntStream.range(from, to)
                  .mapToDouble(member -> row.applyAsDouble(family.first() + member))
                  .sum());
      labels.add(
          family.labels().get(from) + (to - from > 1 ? "–" + family.labels().get(to - 1) : ""));
      if (family.values().length > 0) {
        centres.add(Arrays.stream(family.values(), from, to).average().orElseThrow());
      }
    }
    return new JsonObject()
        .put("name", family.name())
        .put("index", family.index())
        .put("first", first)
        .put("labels", labels)
        .put("centres", centres);
  }

  @Override
  public int size() {
    return quantities.size();
  }

  @Override
  public double value(int quantity, IntToDoubleFunction row) {
    return quantities.get(quantity).applyAsDouble(row);
  }
}
