package dev.patchwork.report;

import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableReader;
import dev.patchwork.run.stored.InvasionResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The rows of outcomes.csv, or of invasion.csv, for the sweep points that are finished.
 *
 * @param names what each of a point's rows is about
 */
record Probabilities(ReportedRun run, List<String> names, List<Probabilities.Estimate> rows) {
  static final int MOST_ROWS = 20_000;

  /**
   * {@code extra} is an outcome's mean time or an invasion's theory, and may be NaN, as is the
   * count of a rare event.
   */
  record Estimate(
      double count, double runs, double probability, double low, double high, double extra) {}

  static Optional<Probabilities> read(ReportedRun run) {
    boolean invasion = run.grid().invades();
    String file = invasion ? RunFolder.INVASION : RunFolder.OUTCOMES;
    if (!run.outline().endings().any() || (!run.complete() && !run.folder().has(file))) {
      return Optional.empty();
    }
    List<String> names = new ArrayList<>();
    if (invasion) {
      pairs(run).forEach(pair -> names.add(pair.get(0) + " invades " + pair.get(1)));
    } else {
      names.addAll(run.outline().endings().outcomes());
      names.add(Scenario.UNDECIDED);
    }
    List<Estimate> rows = rows(run, file, invasion ? "theory" : "mean_time");
    int points = rows.size() / names.size();
    if (rows.size() == MOST_ROWS && points < run.grid().sweep().points()) {
      run.notes().remark("Probabilities are shown for the first " + points + " sweep points.");
    }
    if (invasion && !rows.isEmpty()) {
      remarkOnUndecided(run);
    }
    return points == 0
        ? Optional.empty()
        : Optional.of(new Probabilities(run, names, rows.subList(0, points * names.size())));
  }

  /** The names of the mutant and the resident, for each of a point's trials. */
  static List<List<String>> pairs(ReportedRun run) {
    return IntStream.range(0, run.grid().invades() ? run.grid().perPoint() : 0)
        .mapToObj(run.grid()::pairNames)
        .toList();
  }

  private static List<Estimate> rows(ReportedRun run, String file, String extra) {
    List<Estimate> rows = new ArrayList<>();
    try (TableReader table = new TableReader(run.folder().file(file))) {
      while (rows.size() < MOST_ROWS && table.next()) {
        rows.add(
            new Estimate(
                table.number(table.column("count")),
                table.number(table.column("runs")),
                table.number(table.column("probability")),
                table.number(table.column("low")),
                table.number(table.column("high")),
                table.number(table.column(extra))));
      }
    }
    return rows;
  }

  private static void remarkOnUndecided(ReportedRun run) {
    long undecided = InvasionResult.undecided(run.folder());
    if (undecided > 0) {
      run.notes()
          .remark(
              "In "
                  + undecided
                  + " of the replicates the mutant was neither lost nor fixed. They count as"
                  + " failed invasions, so the probabilities may be too low.");
    }
  }

  int points() {
    return rows.size() / names.size();
  }

  Estimate at(int point, int name) {
    return rows.get(point * names.size() + name);
  }

  JsonObject json() {
    PackedNumbers packed = new PackedNumbers();
    rows.forEach(
        r ->
            packed
                .add(Double.isNaN(r.count) ? r.probability * r.runs : r.count)
                .add(r.runs)
                .add(r.low)
                .add(r.high)
                .add(r.extra));
    return new JsonObject()
        .put("names", names)
        .put("pairs", pairs(run))
        .put("rare", run.outline().endings().bySplitting())
        .put("rows", packed);
  }
}
