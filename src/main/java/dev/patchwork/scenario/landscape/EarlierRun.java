package dev.patchwork.scenario.landscape;

import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableFile;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads a run's patches.csv as counts to start from: those of its first replicate at its last time.
 */
public final class EarlierRun {
  private static final List<String> KEYS = List.of("replicate", "time", "patch", "row", "column");

  private final Table csv;
  private final TableTargets targets;

  /** The column replicate. Those ahead of it tell the trials apart. */
  private final int replicate;

  private final List<TableRow> frame = new ArrayList<>();
  private boolean otherTrials;
  private Optional<Table> names = Optional.empty();

  private EarlierRun(Table csv, TableTargets targets) {
    this.csv = csv;
    this.targets = targets;
    replicate = Collections.indexOfSubList(csv.header(), KEYS);
  }

  /** Empty if the file is another kind of table. */
  public static Optional<EarlierRun> open(TableFile file, TableTargets targets) {
    return file.find(cells -> cells.containsAll(KEYS))
        .filter(
            csv ->
                Collections.indexOfSubList(csv.header(), KEYS) >= 0
                    && !targets.byName().keySet().containsAll(KEYS.subList(0, 2)))
        .map(csv -> new EarlierRun(csv, targets));
  }

  /** Takes that run's patch-names.csv, which must fit the new space. */
  public void expectNames(TableFile file) {
    names = file.find(List.of("patch", "name")::equals);
  }

  private void take(TableRow row) {
    TableRow first = frame.isEmpty() ? row : frame.get(0);
    boolean sameTrial =
        IntStream.range(0, replicate).allMatch(key -> row.text(key).equals(first.text(key)));
    otherTrials |= !sameTrial;
    if (sameTrial && row.text(replicate).equals(first.text(replicate))) {
      double later = row.number(replicate + 1) - first.number(replicate + 1);
      if (later > 0) {
        frame.clear();
      }
      if (later >= 0) {
        frame.add(row);
      }
    }
  }

  public List<InitialState.Column> read(Space space) {
    csv.forEach(this::take);
    double[] order =
        frame.stream().mapToDouble(row -> row.number(replicate + 2)).sorted().toArray();
    if (!Arrays.equals(order, IntStream.range(0, space.patches()).asDoubleStream().toArray())) {
      throw csv.at()
          .fatal(
              "has "
                  + frame.size()
                  + " rows at its last time, and not one for each of this space's "
                  + space.patches()
                  + " patches; it is of another space, or its run is unfinished");
    }
    frame.sort(Comparator.comparingDouble(row -> row.number(replicate + 2)));
    for (int patch = 0; patch < space.patches(); patch++) {
      TableRow row = frame.get(patch);
      if (row.number(replicate + 3) != space.row(patch)
          || row.number(replicate + 4) != space.column(patch)) {
        throw row.at()
            .fatal(
                "is of another space: here patch "
                    + patch
                    + " is in row "
                    + space.row(patch)
                    + " and column "
                    + space.column(patch));
      }
    }
    names
        .filter(unused -> !space.names().isEmpty())
        .ifPresent(table -> table.forEach(row -> checkName(row, space)));
    if (otherTrials) {
      csv.at()
          .warn(
              "has several trials, and the first counts: "
                  + IntStream.range(0, replicate)
                      .mapToObj(key -> csv.heading(key) + " = " + frame.get(0).text(key))
                      .collect(Collectors.joining(", ")));
    }
    List<InitialState.Column> counts = new ArrayList<>();
    for (int column = replicate + KEYS.size(); column < csv.header().size(); column++) {
      String name = csv.heading(column);
      if (targets.isSpecies(name)) {
        counts.add(
            new InitialState.Column(
                Objects.requireNonNull(targets.byName().get(name)), counts(column)));
      } else {
        csv.at().warn("the column " + name + " is no species of this scenario, and is not read");
      }
    }
    return counts;
  }

  private static void checkName(TableRow row, Space space) {
    int patch = (int) row.number(0);
    if (patch >= 0
        && patch < space.patches()
        && !row.text(1).equals(space.name(patch))
        && !row.text(1).equals("'" + space.name(patch))) {
      throw row.at()
          .fatal(
              "patch "
                  + patch
                  + " of that run is '"
                  + row.text(1)
                  + "', but here it is '"
                  + space.name(patch)
                  + "'; use the same files for the space, in the same order");
    }
  }

  private double[] counts(int column) {
    return frame.stream()
        .mapToDouble(
            row -> {
              double count = row.number(column);
              targets
                  .countProblem()
                  .apply(count)
                  .ifPresent(
                      problem -> {
                        throw row.at().fatal(csv.heading(column) + ": " + problem);
                      });
              return count;
            })
        .toArray();
  }
}
