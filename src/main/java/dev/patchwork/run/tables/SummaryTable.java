package dev.patchwork.run.tables;

import dev.patchwork.results.FileMark;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableWriter;
import dev.patchwork.run.statistics.EndedReplicates;
import dev.patchwork.run.statistics.RunningMoments;
import dev.patchwork.run.stored.TotalsReader;
import dev.patchwork.simulation.SamplingTimes;
import dev.patchwork.study.Trials;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Writes summary.csv from totals.csv: the mean and sample deviation of all replicates at each
 * sampling time. Very many times take several passes, so that memory stays flat.
 */
public final class SummaryTable {
  /**
   * Rows that only repeat the one before, since every replicate has ended. Beyond them only
   * run.until has one.
   */
  private static final int MOST_REPEATED = 1000;

  private static final int CELLS_PER_PASS = 1 << 20;

  private final RunFolder folder;
  private final Trials trials;
  private final SamplingTimes sampling;
  private final int columns;

  private final int timesPerPass;

  private final List<Sample> samples = new ArrayList<>();
  private EndedReplicates ended;
  private double written;

  private record Sample(double time, RunningMoments running) {}

  private SummaryTable(RunFolder folder, Trials trials) {
    this.folder = folder;
    this.trials = trials;
    sampling = trials.sampling(0, 0);
    columns = trials.scenario().model().totalsColumns().size();
    ended = new EndedReplicates(columns);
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
    header.addAll(OpenTables.givingWay(List.of("running"), header));
    SummaryTable summary = new SummaryTable(folder, trials);
    try (TableWriter out = new TableWriter(folder.file(RunFolder.SUMMARY), header, FileMark.EMPTY);
        TotalsReader totals = new TotalsReader(folder, trials.grid())) {
      for (int trial = 0; trial < finished; trial++) {
        summary.ended = new EndedReplicates(summary.columns);
        boolean more = summary.pass(totals, trial, 0, out);
        for (long first = summary.timesPerPass; more; first += summary.timesPerPass) {
          more = summary.passAgain(trial, first, out);
        }
        summary.writeAfterAllEnds(trial, out);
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
    double[] values = new double[columns];
    while (totals.isIn(trial)) {
      long index = totals.sample() - first;
      double time = totals.time();
      Arrays.setAll(values, totals::value);
      if (index >= 0 && (sampling.isSample(time) || time == sampling.until())) {
        more |= index >= timesPerPass;
        if (index == samples.size() && index < timesPerPass) {
          samples.add(new Sample(time, new RunningMoments(columns)));
        }
        if (index < timesPerPass) {
          samples.get((int) index).running.add(values);
        }
      }
      totals.next();
      if (first == 0 && time < sampling.until() && (!totals.isIn(trial) || totals.sample() == 0)) {
        ended.add(sampling.after(time), values);
      }
    }
    samples.forEach(sample -> write(trial, sample, out));
    samples.clear();
    return more;
  }

  private void writeAfterAllEnds(int trial, TableWriter out) {
    boolean endless = Double.isInfinite(sampling.until());
    for (int row = 0; written < (endless ? ended.latest() : sampling.until()); row++) {
      write(
          trial,
          new Sample(
              row < MOST_REPEATED ? sampling.after(written) : sampling.until(),
              new RunningMoments(columns)),
          out);
    }
  }

  private void write(int trial, Sample sample, TableWriter out) {
    RunningMoments all = ended.beside(sample.running, sample.time);
    out.cells(trials.grid().keyCells(trial)).number(sample.time).whole(all.runs());
    for (int column = 0; column < columns; column++) {
      out.number(all.mean(column)).number(all.deviation(column));
    }
    out.whole(sample.running.runs()).endRow();
    written = sample.time;
  }
}
