package dev.patchwork;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A row of a result table. */
public final class Row {
  private final List<String> columns;
  private final List<String> cells;

  Row(List<String> columns, List<String> cells) {
    this.columns = columns;
    this.cells = cells;
  }

  public List<String> columns() {
    return columns;
  }

  /** A cell's text. An unknown column is an {@link IllegalArgumentException}. */
  public String text(String column) {
    if (!columns.contains(column)) {
      throw new IllegalArgumentException("no column '" + column + "' among " + columns);
    }
    return cells.get(columns.indexOf(column));
  }

  /** A cell's number, or NaN if it is blank. */
  public double number(String column) {
    return text(column).isEmpty() ? Double.NaN : Double.parseDouble(text(column));
  }

  @Override
  public String toString() {
    return IntStream.range(0, cells.size())
        .mapToObj(i -> columns.get(i) + "=" + cells.get(i))
        .collect(Collectors.joining(", "));
  }
}
