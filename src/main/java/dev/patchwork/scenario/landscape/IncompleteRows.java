package dev.patchwork.scenario.landscape;

import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.CsvTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code space.incomplete} does with the rows that lack a needed value. */
public final class IncompleteRows {
  private final ConfigNode key;
  private final boolean skip;
  private CsvTable.@Nullable Row first;
  private String cause = "";
  private int inFile;
  private int total;

  public IncompleteRows(ConfigNode key) {
    this.key = key;
    skip = key.choice("refuse", List.of("refuse", "skip")).equals("skip");
  }

  boolean skips() {
    return skip;
  }

  void note(CsvTable.Row row, CsvTable csv, int column) {
    if (first == null) {
      first = row;
      cause =
          "the column "
              + csv.heading(column)
              + " is "
              + (row.text(column).isEmpty() ? "empty" : row.text(column));
    }
    inFile++;
  }

  /** Refuses the file that has been read, or counts what was left out of it. */
  void finish() {
    if (first != null && !skip) {
      throw first.fatal(
          cause
              + (inFile > 1 ? ", and " + (inFile - 1) + " more rows lack a value" : "")
              + "; fill that in, or set "
              + key.path()
              + " = skip to leave such rows out");
    }
    if (first != null) {
      first.warnOnce(
          "incomplete",
          (inFile == 1
                  ? "1 row is left out, as "
                  : inFile + " rows are left out as incomplete; in this first one ")
              + cause);
    }
    total += inFile;
    inFile = 0;
    first = null;
  }

  public int total() {
    return total;
  }
}
