package dev.patchwork.run.tables;

import dev.patchwork.results.FileMark;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableWriter;
import dev.patchwork.run.stored.TotalsReader;
import dev.patchwork.simulation.SamplingTimes;
import dev.patchwork.study.Trials;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes summary.csv from totals.csv: the mean and sample deviation at each sampling time, over the
 * replicates that reached it. Very many times take several passes, so that memory stays flat.
 */
public final class SummaryTable {
  private static final int CELLS_PER_PASS = 1 << 20;

  private final RunFolder folder;
  private final Trials trials;
  private final SamplingTimes sampling;
  private final int columns;
  private final int firstObservable;
  private final int timesPerPass;

  /**
   * For each time: the time, the runs, and each column's sum, mean, sum of squared deviations and
   * runs.
   */
  private final List<double[]> moments = new ArrayList<>();

  private SummaryTable(RunFolder folder, Trials trials) {
    this.folder = folder;
    this.trials = trials;
    sampling = trials.sampling(0, 0);
    columns = trials.scenario().model().totalsColumns().size();
    firstObservable = trials.scenario().model().columns().size();
    timesPerPass = Math.max(1, CELLS_PER_PASS / (columns + 2));
  }

  /** Covers the first {@code finished} trials. */
  public static void write(RunFolder folder, Trials trials, int finished) {
    List<String> header = trials.grid().keyColumns();
    header.addAll(List.of("time", "runs"));
    trials
        .scenario()
        .model()
        .totalsColumns()
        .forEach(name -> header.addAll(List.of(name + "_mean", name + "_sd")));
    SummaryTable summary = new SummaryTable(folder, trials);
    try (TableWriter out = new TableWriter(folder.file(RunFolder.SUMMARY), header, FileMark.EMPTY);
        TotalsReader totals = new TotalsReader(folder, trials.grid())) {
      for (int trial = 0; trial < finished; trial++) {
        boolean more = summary.pass(totals, trial, 0, out);
        for (long first = summary.timesPerPass; more; first += summary.timesPerPass) {
          more = summary.passAgain(trial, first, out);
        }
      }
      out.commit();
    }
  }

  private boolean passAgain(int trial, long first, TableWriter out) {
    try (TotalsReader totals = new TotalsReader(folder, trials.grid())) {
      totals.seek(trial, 0);
      return pass(totals, trial, first, out);
    }
  }

  /**
   * Writes the times from the {@code first}th on that fit a pass, and returns whether more follow.
   */
  private boolean pass(TotalsReader totals, int trial, long first, TableWriter out) {
    boolean more = false;
    for (; totals.isIn(trial); totals.next()) {
      long index = totals.sample() - first;
      if (index >= 0 && (sampling.isSample(totals.time()) || totals.time() == sampling.until())) {
        more |= index >= timesPerPass;
        if (index < timesPerPass) {
          add((int) index, totals);
        }
      }
    }
    String keys = trials.grid().keyCells(trial);
    for (double[] row : moments) {
      out.cells(keys).number(row[0]).number(row[1]);
      for (int at = 2; at < row.length; at += 4) {
        out.number(row[at] / row[at + 3])
            .number(row[at + 3] > 1 ? Math.sqrt(row[at + 2] / (row[at + 3] - 1)) : Double.NaN);
      }
      out.endRow();
    }
    moments.clear();
    return more;
  }

  /** Welford's update; the plain sum gives the mean of whole counts without rounding on the way. */
  private void add(int index, TotalsReader totals) {
    if (index == moments.size()) {
      moments.add(new double[2 + 4 * columns]);
    }
    double[] row = moments.get(index);
    row[0] = totals.time();
    row[1]++;
    for (int column = 0; column < columns; column++) {
      int at = 2 + 4 * column;
      double value = totals.value(column);
      if (column >= firstObservable && Double.isNaN(value)) {
        continue;
      }
      row[at + 3]++;
      double gap = value - row[at + 1];
      row[at] += value;
      row[at + 1] += gap / row[at + 3];
      row[at + 2] += gap * (value - row[at + 1]);
    }
  }
}
