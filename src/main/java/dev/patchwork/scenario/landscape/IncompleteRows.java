package dev.patchwork.scenario.landscape;

import dev.patchwork.files.Location;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code space.incomplete} does with the rows that lack a needed value. */
public final class IncompleteRows {
  private final ConfigNode key;
  private final boolean skip;
  private @Nullable Location first;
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

  void note(TableRow row, Table csv, int column) {
    note(
        row.at(),
        "the column "
            + csv.heading(column)
            + " is "
            + (row.text(column).isEmpty() ? "empty" : row.text(column)));
  }

  void note(Location at, String why) {
    if (first == null) {
      first = at;
      cause = why;
    }
    inFile++;
  }

  /** Refuses the file that has been read, or counts what was left out of it. */
  void finish(String thing) {
    if (first != null && !skip) {
      throw first.fatal(
          cause
              + (inFile > 1 ? ", and " + (inFile - 1) + " more " + thing + "s lack a value" : "")
              + "; fill that in, or set "
              + key.path()
              + " = skip to leave such "
              + thing
              + "s out");
    }
    if (first != null) {
      first.warn(
          (inFile == 1
                  ? "1 " + thing + " is left out, as "
                  : inFile + " " + thing + "s are left out as incomplete; in this first one ")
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
