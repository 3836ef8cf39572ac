package dev.patchwork.scenario.landscape;

import dev.patchwork.files.Decimals;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableRow;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges whether the columns of an edge list without a header are from, to and weight. */
final class BareEdges {
  private static final int SAMPLE = 10_000;

  private BareEdges() {}

  /**
   * A header of other words must not pass for two nodes: a first row has a number, or a name that
   * recurs.
   */
  static boolean startsWithData(Table csv) {
    List<String> first = csv.rows().findFirst().map(TableRow::cells).orElse(List.of());
    // pandas heads unnamed columns 0, 1, 2.
    if (first.size() < 2
        || (first.equals(List.of("0", "1", "2").subList(0, csv.header().size()))
            && csv.rows().anyMatch(row -> !Cells.isNumber(row.text(0))))) {
      return false;
    }
    return first.size() > 2
        ? Cells.isNumber(first.get(2))
        : first.stream().anyMatch(Cells::isNumber)
            || csv.rows()
                .skip(1)
                .anyMatch(row -> first.contains(row.text(0)) || first.contains(row.text(1)));
  }

  /** How else three columns could be read, if they could. */
  static Optional<String> otherReading(Table csv) {
    List<TableRow> rows = csv.rows().limit(SAMPLE).toList();
    if (rows.size() < 2
        || !rows.stream().allMatch(row -> Decimals.whole(row.text(2)).isPresent())) {
      return Optional.empty();
    }
    List<Set<String>> columns =
        Stream.of(0, 1, 2)
            .map(
                i ->
                    rows.stream()
                        .map(row -> GraphNodes.plain(row.text(i)))
                        .collect(Collectors.toSet()))
            .toList();
    boolean rowNames = rows.stream().allMatch(row -> row.isQuoted(0) && !row.isQuoted(1));
    double asEnds = overlap(columns.get(1), columns.get(2));
    long loops = rows.stream().filter(row -> row.text(1).equals(row.text(2))).count();
    if ((rowNames && Cells.isNumber(rows.get(0).text(0)) && Cells.isNumber(rows.get(0).text(1)))
        || (asEnds >= 0.2
            && asEnds > 2 * overlap(columns.get(0), columns.get(1))
            && 20 * loops < rows.size())) {
      return Optional.of(
          "its first column could be times or row names, as in { from = 2, to = 3 }");
    }
    double[] third = rows.stream().mapToDouble(row -> Decimals.parse(row.text(2))).toArray();
    boolean rising =
        columns.get(2).size() >= 10
            && third.length > columns.get(2).size()
            && IntStream.range(1, third.length).allMatch(i -> third[i] >= third[i - 1]);
    return rising || DoubleStream.of(third).allMatch(seconds -> seconds > 5e8)
        ? Optional.of("its last column could be times, as in { from = 1, to = 2 }")
        : Optional.empty();
  }

  /** Jaccard's index. */
  private static double overlap(Set<String> some, Set<String> others) {
    double both = (double) some.stream().filter(others::contains).count();
    return both / (some.size() + others.size() - both);
  }
}
