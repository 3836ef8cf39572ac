package dev.patchwork.cli.console;

import dev.patchwork.expression.NumberText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Quantities and tables as people read them. */
public final class Formatting {
  private static final double DAY = 86_400;

  private Formatting() {}

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : noun.endsWith("ch") ? "es" : "s");
  }

  static String rate(double eventsPerSecond) {
    return eventsPerSecond < 1e6
        ? NumberText.rounded(eventsPerSecond, 3) + " events/s"
        : NumberText.rounded(eventsPerSecond / 1e6, 3) + " M events/s";
  }

  /** A simulated time. */
  static String time(double time, String unit) {
    if (unit.equals("seconds") && time >= 2 * DAY) {
      return NumberText.rounded(time / DAY, 4) + " days";
    }
    return (NumberText.rounded(time, 6) + " " + unit).strip();
  }

  /** A time on the wall clock. */
  static String duration(double seconds) {
    if (seconds < 120) {
      return NumberText.rounded(seconds, 3) + " s";
    }
    return seconds < 7200
        ? Math.round(seconds / 60) + " min"
        : NumberText.rounded(seconds / 3600, 2) + " h";
  }

  /** Rows of cells as lines with aligned columns. */
  public static List<String> table(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, c -> Math.max(widths[c], row.get(c).length())));
    return rows.stream().map(row -> aligned(row, widths)).toList();
  }

  static String aligned(List<String> cells, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int c = 0; c < widths.length; c++) {
      line.append(cells.get(c))
          .append(" ".repeat(2 + Math.max(0, widths[c] - cells.get(c).length())));
    }
    return line.toString().stripTrailing();
  }

  /** A path as a shell takes it. */
  public static String quoted(Path path) {
    String text = path.toString();
    return text.matches("[\\w./:+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  public static String heading(String name, int patches, String method, long seed) {
    return name + ": " + count(patches, "patch") + ", method " + method + ", seed " + seed;
  }
}
