package dev.patchwork.theory;

import dev.patchwork.expression.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Sets cells out as a table for the terminal. */
final class TextTable {
  private TextTable() {}

  /** Indented lines with the columns aligned. */
  static List<String> align(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length()));
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append("  ").append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length()));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  /** A number for people to read; a dash for NaN. */
  static String brief(double value) {
    return Double.isNaN(value) ? "-" : NumberText.rounded(value, 5);
  }

  /** A number for a CSV cell, without the digits that are only rounding error; empty for NaN. */
  static String cell(double value) {
    return Double.isNaN(value) ? "" : NumberText.rounded(value, 8);
  }

  static List<String> join(List<String> left, String... right) {
    return Stream.concat(left.stream(), Stream.of(right)).toList();
  }
}
