package dev.patchwork.scenario.landscape;

import dev.patchwork.files.Decimals;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Which of a matrix file's cells are names.
 *
 * @param header its names, without the corner; none if it has no header
 * @param rows the lines below it
 * @param named whether each begins with a name
 */
record MatrixShape(List<String> header, List<TableRow> rows, boolean named) {

  /**
   * {@code key} says whether the matrix has names, where numbers could be those. {@code patches} is
   * 0 if unknown.
   */
  static MatrixShape of(List<TableRow> lines, ConfigNode key, int patches) {
    List<String> top = lines.get(0).cells();
    List<TableRow> rest = lines.subList(1, lines.size());
    int widest = lines.stream().mapToInt(line -> line.cells().size()).max().orElse(0);
    List<String> side = rest.stream().map(line -> line.cells().get(0)).toList();
    if (key.present() && !key.flag()) {
      return new MatrixShape(List.of(), lines, false);
    }
    boolean wordsAbove = top.stream().skip(1).anyMatch(MatrixShape::isWord);
    boolean wordsBeside = side.stream().anyMatch(MatrixShape::isWord);
    // R's write.table has no corner, and a table without row names has no room for one.
    if (top.size() == rest.size()
        && (wordsAbove
            || (top.size() > 1
                && (widest > top.size()
                    || isCount(top)
                    || key.present()
                    || patches == top.size())))) {
      return new MatrixShape(top, rest, wordsBeside || widest > top.size());
    }
    if (!wordsAbove
        && widest == lines.size() + 1
        && (wordsBeside
            || key.present()
            || patches == lines.size()
            || isCount(lines.stream().map(line -> line.cells().get(0)).toList()))) {
      return new MatrixShape(List.of(), lines, true);
    }
    if (!wordsAbove && wordsBeside && isWord(top.get(0))) {
      return new MatrixShape(List.of(), lines, true);
    }
    boolean both =
        wordsAbove
            || isWord(top.get(0))
            || key.present()
            || hasEmptyCorner(lines)
            || (patches > 0 ? patches == rest.size() : hasNumbersAsNames(lines, side, key));
    return both
        ? new MatrixShape(top.subList(1, top.size()), rest, true)
        : new MatrixShape(List.of(), lines, false);
  }

  /** A diagonal that was left empty would be so in the next row too. */
  private static boolean hasEmptyCorner(List<TableRow> lines) {
    return lines.size() > 1
        && lines.get(0).cells().size() > 1
        && isBlank(lines.get(0).cells().get(0))
        && lines.get(1).cells().size() > 1
        && !isBlank(lines.get(1).cells().get(0))
        && !isBlank(lines.get(1).cells().get(1));
  }

  private static boolean hasNumbersAsNames(
      List<TableRow> lines, List<String> side, ConfigNode key) {
    List<String> top = lines.get(0).cells();
    if (side.isEmpty()
        || !top.subList(1, top.size()).equals(side)
        || Set.copyOf(side).size() < side.size()
        || !side.stream().allMatch(cell -> Decimals.whole(cell).isPresent())) {
      return false;
    }
    if (!isBlank(top.get(0))) {
      if (side.size() > 2
          && IntStream.range(1, side.size())
              .allMatch(i -> Decimals.parse(side.get(i)) > Decimals.parse(side.get(i - 1)))) {
        key.warn(
            "is not set, so the first row and column of "
                + lines.get(0).at().label()
                + " are read as entries, though they look like the patches' numbers");
      }
      return false;
    }
    List<String> second = lines.get(1).cells();
    if (!isCount(side) && (second.size() < 2 || isBlank(second.get(1)))) {
      throw lines
          .get(0)
          .at()
          .fatal(
              "the first row and column could be names or entries; set "
                  + key.path()
                  + " to true or false");
    }
    return true;
  }

  static boolean isBlank(String cell) {
    return cell.isEmpty() || cell.equals("-") || Cells.meansMissing(cell);
  }

  static boolean isInfinite(String cell) {
    return cell.equalsIgnoreCase("inf") || cell.equalsIgnoreCase("infinity");
  }

  private static boolean isWord(String cell) {
    return !isBlank(cell) && !Cells.isNumber(cell) && !isInfinite(cell);
  }

  /** Whether they only count, from 0 or 1, as R's V1, V2, … do. */
  static boolean isCount(List<String> names) {
    return IntStream.of(0, 1)
        .anyMatch(
            start ->
                IntStream.range(0, names.size())
                    .allMatch(
                        i ->
                            GraphNodes.plain(names.get(i))
                                .replaceFirst("^[VX]", "")
                                .equals(Integer.toString(start + i))));
  }

  int size() {
    return rows.size();
  }

  /** The place of an entry among its line's cells. */
  int cell(int column) {
    return column + (named ? 1 : 0);
  }

  String entry(int row, int column) {
    List<String> cells = rows.get(row).cells();
    return cell(column) < cells.size() ? cells.get(cell(column)) : "";
  }
}
