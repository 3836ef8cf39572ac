package dev.patchwork.scenario.indices;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.model.InputException;
import dev.patchwork.scenario.input.ConfigNode;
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

  private static final Pattern BAND = Pattern.compile("[\\[(]?(\\d+)\\s*(?:[-–,]|to|\\+).*");

  private final Table grid;
  private final List<TableRow> all;
  private final ConfigNode at;

  private ValueTable(Table grid, ConfigNode at) {
    this.grid = grid;
    all = grid.grid();
    this.at = at;
  }

  /** Row by row, as numbers. */
  static List<ConfigNode> read(InputFile file, ConfigNode at, List<Index> over) {
    ValueTable table = new ValueTable(at.table(file).bare(), at);
    List<ConfigNode> values =
        over.size() == 1 ? table.list(over.get(0)) : table.matrix(over.get(0), over.get(1));
    table.grid.finish();
    return values;
  }

  private List<ConfigNode> list(Index index) {
    List<TableRow> lines = all;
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
    List<TableRow> lines = all;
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
    List<TableRow> body = lines.subList(lines.size() - rows, lines.size());
    for (TableRow line : body) {
      if (line.cells().size() != width) {
        throw line.at()
            .fatal("has " + line.cells().size() + " cells, but the last row has " + width);
      }
    }
    body.get(rows - 1)
        .refuseSum(
            width > columns && down.labels().stream().noneMatch(Cells::isTotal)
                ? Integer.valueOf(0)
                : null);
    List<String> header = lines.size() > rows ? lines.get(0).cells() : List.of();
    if (!header.isEmpty() && (header.size() < columns || header.size() > width)) {
      throw lines
          .get(0)
          .at()
          .fatal("has " + header.size() + " names for " + columns + " columns of values");
    }
    List<String> above =
        header.subList(Math.max(0, header.size() - columns), header.size()).stream()
            .map(ValueTable::plain)
            .toList();
    List<String> beside =
        width > columns ? body.stream().map(line -> plain(line.text(0))).toList() : List.of();
    // A lone number is a heading only with names on both sides, as pandas writes a column.
    boolean lone =
        above.size() + beside.size() == 1
            && Stream.concat(above.stream(), beside.stream()).allMatch(Cells::isNumber);
    if (lone || areValues(above, across) || areValues(beside, down)) {
      throw wrongSize(down, across, lines.size(), width);
    }
    int[] rowOrder = order(beside, down, body.get(0));
    int[] columnOrder = order(above, across, lines.get(0));
    if (Arrays.equals(rowOrder, columnOrder)
        && !above.equals(beside)
        && Set.copyOf(above).equals(Set.copyOf(beside))) {
      throw lines
          .get(0)
          .at()
          .fatal("the columns have the rows' names in another order; put them in the same order");
    }
    List<ConfigNode> values = new ArrayList<>();
    for (int row : rowOrder) {
      for (int column : columnOrder) {
        double number = body.get(row).entry(width - columns + column);
        values.add(ConfigNode.ofText(at.path(), at.origin(), NumberText.exact(number)));
      }
    }
    double[] numbers = values.stream().mapToDouble(value -> Cells.number(value.text(""))).toArray();
    grid.missing().doubt(numbers, "missing").ifPresent(grid.at()::doubt);
    return values;
  }

  /** NumPy writes the number of a row as 1.0000. */
  private static String plain(String name) {
    return name.matches("\\d+[.,]\\d.*")
        ? Decimals.whole(name.replace(',', '.')).stream()
            .mapToObj(Long::toString)
            .findFirst()
            .orElse(name)
        : name;
  }

  /** Whether what would have to be names is rather a row or column of values too many. */
  private static boolean areValues(List<String> names, Index index) {
    return !names.isEmpty()
        && names.stream().allMatch(Cells::isNumber)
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
  private int[] order(List<String> names, Index index, TableRow line) {
    List<Double> starts =
        names.stream()
            .map(BAND::matcher)
            .filter(Matcher::matches)
            .map(band -> Double.valueOf(band.group(1)))
            .toList();
    if (starts.size() > 1 && !starts.equals(starts.stream().sorted().toList())) {
      List<String> firsts = starts.stream().map(NumberText::exact).toList();
      if (firsts.size() == names.size() && Set.copyOf(firsts).equals(Set.copyOf(index.labels()))) {
        line.at()
            .remark("each band stands for the value of " + index.name() + " that it starts with");
        return order(firsts, index, line);
      }
      line.at()
          .doubt(
              "its bands "
                  + String.join(", ", names)
                  + " are not in rising order; sort them, or give the index "
                  + index.name()
                  + " the values that they start with");
    }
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
      throw line.at()
          .fatal(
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
        grid.at().label()
            + " has "
            + rows
            + " rows of "
            + columns
            + " cells, but needs "
            + wanted
            + "; names above and beside them are optional");
  }
}
