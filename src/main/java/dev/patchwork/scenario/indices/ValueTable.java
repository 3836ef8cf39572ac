package dev.patchwork.scenario.indices;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import dev.patchwork.scenario.input.CellGrid;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.InputFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The values of one or two indices from a file, with or without names above and beside them. */
final class ValueTable {
  /** What R, pandas and spreadsheets call rows and columns that have no names. */
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)(V|X|col(umn)?|row)?[ ._]?(\\d{1,9})");

  private final CellGrid grid;
  private final ConfigNode at;

  private ValueTable(CellGrid grid, ConfigNode at) {
    this.grid = grid;
    this.at = at;
  }

  /** Row by row, as numbers. */
  static List<ConfigNode> read(InputFile file, ConfigNode at, List<Index> over) {
    ValueTable table = new ValueTable(CellGrid.read(file, at.origin().problems()), at);
    List<ConfigNode> values =
        over.size() == 1 ? table.list(over.get(0)) : table.matrix(over.get(0), over.get(1));
    table.grid.finish();
    return values;
  }

  private List<ConfigNode> list(Index index) {
    List<CellGrid.Line> lines = grid.lines();
    Index value = new Index("value", List.of(), new double[0], List.of(), at);
    boolean across =
        index.size() > 2
            && !lines.isEmpty()
            && lines.size() <= 2
            && lines.get(lines.size() - 1).cells().size() >= index.size();
    return across ? matrix(value, index) : matrix(index, value);
  }

  /** An index without labels stands for a single row or column. */
  private List<ConfigNode> matrix(Index down, Index across) {
    int rows = Math.max(1, down.size());
    int columns = Math.max(1, across.size());
    List<CellGrid.Line> lines = grid.lines();
    // A title has one cell and no number.
    while (lines.size() > rows
        && (columns > 1 || lines.size() > rows + 1)
        && lines.get(0).isTitle()) {
      lines = lines.subList(1, lines.size());
    }
    int width = lines.isEmpty() ? 0 : lines.get(lines.size() - 1).cells().size();
    if (lines.size() < rows || lines.size() > rows + 1 || width < columns || width > columns + 1) {
      throw wrongSize(down, across, lines.size(), width);
    }
    List<CellGrid.Line> body = lines.subList(lines.size() - rows, lines.size());
    for (CellGrid.Line line : body) {
      if (line.cells().size() != width) {
        throw grid.fatal(
            line, "has " + line.cells().size() + " cells, but the last row has " + width);
      }
    }
    List<String> header = lines.size() > rows ? lines.get(0).cells() : List.of();
    if (!header.isEmpty() && (header.size() < columns || header.size() > width)) {
      throw grid.fatal(
          lines.get(0), "has " + header.size() + " names for " + columns + " columns of values");
    }
    List<String> above = header.subList(Math.max(0, header.size() - columns), header.size());
    List<String> beside =
        width > columns ? body.stream().map(line -> line.cells().get(0)).toList() : List.of();
    // A lone number is a heading only with names on both sides, as pandas writes a column.
    boolean lone =
        above.size() + beside.size() == 1
            && Stream.concat(above.stream(), beside.stream()).allMatch(CellGrid::isNumber);
    if (lone || areValues(above, across) || areValues(beside, down)) {
      throw wrongSize(down, across, lines.size(), width);
    }
    int[] rowOrder = order(beside, down, body.get(0));
    int[] columnOrder = order(above, across, lines.get(0));
    if (Arrays.equals(rowOrder, columnOrder)
        && !above.equals(beside)
        && Set.copyOf(above).equals(Set.copyOf(beside))) {
      throw grid.fatal(
          lines.get(0),
          "the columns have the rows' names in another order; put them in the same order");
    }
    List<ConfigNode> values = new ArrayList<>();
    for (int row : rowOrder) {
      for (int column : columnOrder) {
        double number = grid.number(body.get(row), width - columns + column);
        values.add(ConfigNode.ofText(at.path(), at.origin(), NumberText.exact(number)));
      }
    }
    return values;
  }

  /** Whether what would have to be names is rather a row or column of values too many. */
  private static boolean areValues(List<String> names, Index index) {
    return !names.isEmpty()
        && names.stream().allMatch(CellGrid::isNumber)
        && !isNumbering(names)
        && !Set.copyOf(labels(names, index)).equals(Set.copyOf(index.labels()));
  }

  private static boolean isNumbering(List<String> names) {
    for (int first = 0; first <= 1; first++) {
      int start = first;
      if (IntStream.range(0, names.size())
          .allMatch(
              i -> {
                Matcher numbered = NUMBERED.matcher(names.get(i));
                return numbered.matches() && Integer.parseInt(numbered.group(3)) == start + i;
              })) {
        return true;
      }
    }
    return false;
  }

  /** The index's labels for names such as "Egg", "X_3" or "sp3"; others stay as they are. */
  private static List<String> labels(List<String> names, Index index) {
    Map<String, String> known = new HashMap<>();
    index.labels().forEach(label -> known.put(label.toLowerCase(Locale.ROOT), label));
    index.labels().forEach(label -> known.put(label, label));
    return names.stream()
        .map(
            name ->
                Stream.of(
                        name,
                        name.toLowerCase(Locale.ROOT),
                        name.replaceFirst("^[^_]*_", ""),
                        name.replaceFirst("^\\p{L}+[ .]?", ""),
                        name.replace('-', 'm'))
                    .map(known::get)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(name))
        .toList();
  }

  /** For each of the index's values, its place in the file: by name where the names are its own. */
  private int[] order(List<String> names, Index index, CellGrid.Line line) {
    List<String> labels = labels(names, index);
    if (!names.isEmpty() && Set.copyOf(labels).equals(Set.copyOf(index.labels()))) {
      Map<String, Integer> places = new HashMap<>();
      labels.forEach(label -> places.put(label, places.size()));
      return index.labels().stream().mapToInt(label -> places.getOrDefault(label, 0)).toArray();
    }
    boolean meantToMatch =
        !index.words().isEmpty() || !Collections.disjoint(Set.copyOf(labels), index.labels());
    if (!names.isEmpty() && meantToMatch && !isNumbering(names)) {
      String missing =
          index.labels().stream().filter(label -> !labels.contains(label)).findFirst().orElse("");
      throw grid.fatal(
          line,
          "its names are not the values of the index "
              + index.name()
              + ": '"
              + missing
              + "' is missing");
    }
    return IntStream.range(0, Math.max(1, index.size())).toArray();
  }

  private InputException wrongSize(Index down, Index across, int rows, int columns) {
    String wanted =
        down.size() == 0 || across.size() == 0
            ? Math.max(down.size(), across.size()) + " values in one column or row"
            : down.size()
                + " rows of "
                + across.size()
                + " values, a row for each "
                + down.name()
                + " and a column for each "
                + across.name();
    return at.fatal(
        grid.label()
            + " has "
            + rows
            + " rows of "
            + columns
            + " cells, but needs "
            + wanted
            + "; names above and beside them are optional");
  }
}
