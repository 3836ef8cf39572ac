package dev.patchwork.results;

import dev.patchwork.expression.NumberText;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The cells of the result tables. */
public final class CsvCells {
  private static final Pattern NUMBER = Pattern.compile("-?[0-9.]+([eE]-?[0-9]+)?");

  /** With any apostrophes of the user's own, so that the added one can be told from them. */
  private static final Pattern FORMULA = Pattern.compile("'*+\\p{javaWhitespace}*+[=+@-]");

  private CsvCells() {}

  /** A number in full precision; NaN, for "does not apply", is blank. */
  public static String number(double value) {
    return Double.isNaN(value) ? "" : NumberText.exact(value);
  }

  /** Adds the first few numbers, each followed by a comma. */
  public static void append(StringBuilder row, double[] values, int count) {
    for (int i = 0; i < count; i++) {
      append(row, values[i]);
    }
  }

  static void append(StringBuilder row, double value) {
    (value == (int) value ? row.append((int) value) : row.append(number(value))).append(',');
  }

  /** A user's text, with an apostrophe in front where a spreadsheet would see a formula. */
  public static String text(String text) {
    return quoted(FORMULA.matcher(text).lookingAt() ? "'" + text : text);
  }

  /** Takes off the apostrophe that {@link #text} has added. */
  static String unguarded(String text) {
    return text.startsWith("'") && FORMULA.matcher(text).lookingAt() ? text.substring(1) : text;
  }

  /** A line of cells, each a number as it stands or else text. */
  public static String line(List<String> cells) {
    return cells.stream()
        .map(cell -> isNumber(cell) ? cell : text(cell))
        .collect(Collectors.joining(",", "", "\n"));
  }

  private static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  private static String quoted(String text) {
    boolean plain = text.chars().noneMatch(c -> ",;\"\t\r\n".indexOf(c) >= 0);
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
