package dev.patchwork.run.stored;

import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableReader;
import dev.patchwork.results.outline.TrialGrid;
import java.nio.file.Path;

/** Walks through totals.csv, knowing each row's trial and replicate. It starts on the first row. */
public final class TotalsReader implements AutoCloseable {
  private final TableReader table;
  private final int timeColumn;
  private boolean present;
  private int trial = -1;
  private long replicate;
  private long sample;
  private double time;

  public TotalsReader(RunFolder folder, TrialGrid trials) {
    this(folder.file(RunFolder.TOTALS), trials);
  }

  /**
   * For another table with the same first columns and a row at time 0, such as the environment's.
   */
  public TotalsReader(Path file, TrialGrid trials) {
    table = new TableReader(file);
    timeColumn = trials.keyColumns().size() + 1;
    table.column("time");
    next();
  }

  public void next() {
    present = table.next();
    if (present) {
      time = table.number(timeColumn);
      replicate = (long) table.number(timeColumn - 1);
      sample = time == 0 ? 0 : sample + 1;
      trial += time == 0 && replicate == 0 ? 1 : 0;
    }
  }

  /** Moves on to a replicate's first row, and returns whether it has one. */
  public boolean seek(int wantedTrial, long wantedReplicate) {
    while (present
        && (trial < wantedTrial || (trial == wantedTrial && replicate < wantedReplicate))) {
      next();
    }
    return isIn(wantedTrial, wantedReplicate);
  }

  public boolean isIn(int wantedTrial) {
    return present && trial == wantedTrial;
  }

  public boolean isIn(int wantedTrial, long wantedReplicate) {
    return isIn(wantedTrial) && replicate == wantedReplicate;
  }

  /** The row's place in its replicate, from 0. */
  public long sample() {
    return sample;
  }

  public double time() {
    return time;
  }

  /** One of the scenario's columns, or after those of its observables. */
  public double value(int column) {
    return table.number(timeColumn + 1 + column);
  }

  @Override
  public void close() {
    table.close();
  }
}
