package dev.patchwork.run.tables;

import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.FileMark;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableWriter;
import dev.patchwork.run.statistics.ConfidenceInterval;
import dev.patchwork.run.statistics.OutcomeTally;
import dev.patchwork.run.statistics.PositiveMean;
import dev.patchwork.run.statistics.RankedNumbers;
import dev.patchwork.run.stored.EndTimes;
import dev.patchwork.study.Trials;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes times.csv: how long each outcome takes.
 *
 * <p>A replicate that is undecided at run.until is censored: it would have taken longer. A mean is
 * then only a lower bound, so its interval has no upper end. With a single outcome the censored
 * count with the time that they have lasted, which gives Kaplan and Meier's median and restricted
 * mean. With several, nothing tells whose they would have been, so they are left out.
 */
public final class TimesTable {
  private static final List<String> COLUMNS =
      List.of("outcome", "count", "mean", "low", "high", "median", "censored");

  private TimesTable() {}

  /** Covers the first {@code finished} trials. */
  public static void write(RunFolder folder, Trials trials, int finished) {
    List<String> header = trials.grid().keyColumns();
    header.addAll(OpenTables.givingWay(COLUMNS, header));
    try (TableWriter out = new TableWriter(folder.file(RunFolder.TIMES), header, FileMark.EMPTY);
        EndTimes ends = new EndTimes(folder, trials.grid(), trials.scenario().outcomeNames())) {
      for (int trial = 0; trial < finished; trial++) {
        writeTrial(trials.scenario(), trials.grid().keyCells(trial), ends, out);
      }
      out.commit();
    }
  }

  private static void writeTrial(Scenario scenario, String keys, EndTimes ends, TableWriter out) {
    List<String> names = scenario.outcomeNames();
    List<PositiveMean> means = Stream.generate(PositiveMean::new).limit(names.size() + 1L).toList();
    List<RankedNumbers> ranked = Stream.generate(RankedNumbers::new).limit(names.size()).toList();
    try {
      ends.nextTrial(
          (row, time) -> {
            means.get(row).add(time);
            if (row < names.size()) {
              ranked.get(row).add(time);
            }
          });
      long undecided = means.get(names.size()).count();
      // Without an end time, the undecided can never be decided.
      long censored = Double.isFinite(scenario.until()) ? undecided : 0;
      for (int row = 0; row < names.size(); row++) {
        PositiveMean mean = means.get(row);
        long count = mean.count();
        for (long i = 0; names.size() == 1 && i < censored; i++) {
          mean.add(scenario.until());
        }
        ConfidenceInterval interval = mean.interval();
        double median =
            count > censored
                ? (ranked.get(row).at((mean.count() - 1) / 2)
                        + ranked.get(row).at(mean.count() / 2))
                    / 2
                : Double.NaN;
        out.cells(keys)
            .text(names.get(row))
            .whole(count)
            .number(OutcomeTally.tidy(mean.mean()))
            .number(OutcomeTally.tidy(interval.low()))
            .number(
                censored > 0
                    ? Double.NaN
                    : OutcomeTally.tidy(mean.mean() == 0 ? interval.low() : interval.high()))
            .number(median)
            .whole(undecided)
            .endRow();
      }
    } finally {
      ranked.forEach(RankedNumbers::close);
    }
  }
}
