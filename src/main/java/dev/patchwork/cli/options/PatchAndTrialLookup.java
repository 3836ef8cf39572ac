package dev.patchwork.cli.options;

import dev.patchwork.cli.console.Terminal;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.InputException;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.results.outline.Places;
import dev.patchwork.results.outline.TrialGrid;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the patch and the trial that a user names. */
public final class PatchAndTrialLookup {

  private PatchAndTrialLookup() {}

  public static int patch(Places space, String text, Terminal terminal) {
    if (space.names().contains(text)) {
      int patch = space.names().indexOf(text);
      if (text.matches("[0-9]+") && !text.equals(Integer.toString(patch))) {
        terminal.clarify("Showing the node named " + text + ", which is patch " + patch + ".");
      }
      return patch;
    }
    if (text.matches("-?[0-9]{1,9}")) {
      return Integer.parseInt(text);
    }
    Lattice lattice = space.grid();
    if (lattice != null && text.matches("[0-9]{1,9}( *, *[0-9]{1,9}){1,2}")) {
      int[] at =
          Arrays.copyOf(Stream.of(text.split(" *, *")).mapToInt(Integer::parseInt).toArray(), 3);
      if (at[0] >= lattice.rows() || at[1] >= lattice.columns() || at[2] >= lattice.layers()) {
        throw new InputException(
            "--patch "
                + text
                + " is outside the "
                + lattice.rows()
                + " rows and "
                + lattice.columns()
                + " columns"
                + (lattice.layers() > 1 ? " in " + lattice.layers() + " layers" : "")
                + ", which count from 0");
      }
      int patch = space.patchIn(lattice.cell(at[2], at[0], at[1]));
      if (patch < 0) {
        throw new InputException("--patch " + text + " is a cell of the raster without data");
      }
      return patch;
    }
    throw new InputException(
        "--patch: "
            + (!space.names().isEmpty()
                ? NameSuggestions.unknown("node", text, space.names())
                : "'" + text + "' is neither an index nor row,column"));
  }

  /** The first trial that meets every condition. */
  public static int trial(TrialGrid trials, List<String> conditions, Terminal terminal) {
    IntStream candidates = IntStream.range(0, trials.count());
    for (String condition : conditions) {
      candidates = candidates.filter(meets(trials, condition.strip()));
    }
    int[] found = candidates.limit(2).toArray();
    if (found.length == 0) {
      throw new InputException(
          "--point "
              + String.join(",", conditions)
              + " is not in this run; the first columns of totals.csv show what is");
    }
    if (found.length > 1) {
      terminal.tell("Showing " + trials.describe(found[0]) + "; --point chooses another.");
    }
    return found[0];
  }

  private static IntPredicate meets(TrialGrid trials, String condition) {
    if (condition.matches("[0-9]{1,9}")) {
      return trial -> trials.point(trial) == Integer.parseInt(condition);
    }
    String[] parts = condition.split(" *= *", 2);
    int column = trials.keyColumns().indexOf(parts[0]);
    if (column < 0 || parts.length < 2) {
      throw new InputException(
          "--point "
              + condition
              + ": "
              + (trials.count() == 1
                  ? "this run has no sweep"
                  : "write NAME=VALUE, with one of " + String.join(", ", trials.keyColumns())));
    }
    boolean numeric = parts[1].matches("[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?");
    String value = numeric ? NumberText.exact(Double.parseDouble(parts[1])) : parts[1];
    return trial -> trials.keys(trial).get(column).equals(value);
  }
}
