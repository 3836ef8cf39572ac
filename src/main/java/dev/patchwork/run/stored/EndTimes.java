package dev.patchwork.run.stored;

import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableReader;
import dev.patchwork.results.outline.TrialGrid;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads how and when each replicate has ended. */
public final class EndTimes implements AutoCloseable {
  private final TableReader table;
  private final Map<String, Integer> rows = new HashMap<>();
  private final int keys;
  private final boolean listed;
  private boolean present;

  /** Takes an outcome's row, which is the last for the undecided, and the time. */
  public interface Taker {
    void take(int row, double time);
  }

  /** With one replicate in each trial, outcomes.csv tells all there is. */
  public EndTimes(RunFolder folder, TrialGrid trials, List<String> outcomes) {
    listed = trials.replicates() > 1;
    table = new TableReader(folder.file(listed ? RunFolder.REPLICATES : RunFolder.OUTCOMES));
    keys = trials.keyColumns().size();
    outcomes.forEach(name -> rows.put(name, rows.size()));
    present = table.next();
  }

  /** Gives out the next trial's replicates. */
  public void nextTrial(Taker taker) {
    for (long read = 0;
        present && (listed ? read == 0 || table.number(keys) > 0 : read <= rows.size());
        read++) {
      if (listed || table.number(keys + 1) > 0) {
        taker.take(
            rows.getOrDefault(table.text(listed ? keys + 1 : keys), rows.size()),
            table.number(listed ? keys + 2 : keys + 6));
      }
      present = table.next();
    }
  }

  /**
   * While a replicate is being given out: one of the scenario's columns at its end, or after those
   * of its observables.
   */
  public double value(int column, int columns) {
    return table.number(table.header().size() - columns + column);
  }

  @Override
  public void close() {
    table.close();
  }
}
