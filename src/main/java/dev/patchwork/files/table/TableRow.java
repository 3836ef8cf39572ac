package dev.patchwork.files.table;

import dev.patchwork.files.Location;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One line of a table. */
public final class TableRow {
  private final Table table;
  private final Line line;
  private final boolean afterGap;

  TableRow(Table table, Line line, boolean afterGap) {
    this.table = table;
    this.line = line;
    this.afterGap = afterGap;
  }

  public Location at() {
    return table.at().at(line.number());
  }

  public boolean followsBlankRow() {
    return afterGap;
  }

  /** Without the empty ones at its end. */
  public List<String> cells() {
    return line.cells().subList(0, line.width());
  }

  /** A cell, which is empty in a column that the row or the file lacks. */
  public String text(@Nullable Integer column) {
    return column == null || column >= line.cells().size() ? "" : line.cells().get(column);
  }

  public boolean isQuoted(int column) {
    return line.quoted().get(column);
  }

  /** Whether a cell for a name is empty, or a word such as NA without quotes. */
  public boolean isMissing(@Nullable Integer column) {
    return column == null
        || text(column).isEmpty()
        || (Cells.meansMissing(text(column)) && !isQuoted(column));
  }

  /** Whether a cell for a number is empty, a word such as NA, or a code for that. */
  public boolean lacksValue(@Nullable Integer column) {
    String text = text(column);
    return text.isEmpty()
        || Cells.meansMissing(text)
        || (table.missing().listed()
            && (Cells.isNumber(text)
                ? table.missing().includes(Cells.number(text))
                : table.missing().words().contains(text)));
  }

  public boolean isTitle() {
    return line.width() == 1 && !Cells.isNumber(text(0));
  }

  /** Doubts a row whose name says that it sums up the others. */
  public void refuseSum(@Nullable Integer column) {
    if (Cells.isTotal(text(column))) {
      at().doubt(
              "'" + text(column) + "' seems to be a row of sums; delete it, or rename the patch");
    }
  }

  public boolean allowsDecimalComma() {
    return table.separator != ',';
  }

  /** A cell's number; NaN if it is empty, or wrong and then noted as a problem. */
  public double number(@Nullable Integer column) {
    return column == null || text(column).isEmpty()
        ? Double.NaN
        : table.numbers.parse(
            text(column),
            problem ->
                at().reject(
                        (table.headed ? table.heading(column) : "cell " + (column + 1))
                            + ": "
                            + problem));
  }

  /** Likewise, and NaN too where it {@link #lacksValue}. */
  public double value(@Nullable Integer column) {
    return lacksValue(column) ? Double.NaN : number(column);
  }

  /** The number in a cell that must have one, or 0 once its problem is noted. */
  public double entry(int column) {
    if (lacksValue(column)) {
      at().reject("cell " + (column + 1) + ": has no value; write 0 where you mean none");
    }
    double value = value(column);
    return Double.isNaN(value) ? 0 : value;
  }

  boolean repeatsHeader() {
    List<String> header = table.header();
    return text(0).equals(header.get(0))
        && IntStream.range(0, header.size()).allMatch(i -> text(i).equals(header.get(i)));
  }

  /** Only the first column may lack a name: R and pandas put row numbers there. */
  boolean fits() {
    for (int i = 1; i < line.cells().size(); i++) {
      if (!text(i).isEmpty() && (i >= table.header().size() || table.heading(i).isEmpty())) {
        at().reject(
                "'"
                    + text(i)
                    + "' is in a column without a name"
                    + (allowsDecimalComma()
                        ? ""
                        : "; if that is a decimal comma in a text file, it needs semicolons between cells"));
        return false;
      }
    }
    return true;
  }
}
