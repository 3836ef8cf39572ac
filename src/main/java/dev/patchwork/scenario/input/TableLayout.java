package dev.patchwork.scenario.input;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a table begins in its file, and how its cells are separated.
 *
 * @param body from the header on, with tabs in place of separating spaces
 * @param header as written, or 1, 2, … if the file has none
 * @param lines for a body that was made from another format, the file's line for each of its own
 */
record TableLayout(
    String body, int firstLine, char separator, List<String> header, boolean headed, int[] lines) {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final int TITLE_LINES = 50;

  /** By the first line whose cells, in lower case, pass as a header. */
  static Optional<TableLayout> find(String text, Predicate<List<String>> isHeader) {
    // Spaces come last, since a title has words between them too.
    return find(text, SEPARATORS, isHeader).or(() -> find(text, List.of(' '), isHeader));
  }

  private static Optional<TableLayout> find(
      String text, List<Character> separators, Predicate<List<String>> isHeader) {
    int start = 0;
    for (int line = 1; line <= TITLE_LINES && start < text.length(); line++) {
      int end = lineEnd(text, start);
      for (char separator : separators) {
        if (isHeader.test(cells(text.substring(start, end).toLowerCase(Locale.ROOT), separator))
            && (separator != ' ' || fitsNextLine(text, start, end))) {
          return Optional.of(headed(text.substring(start), line, separator));
        }
      }
      start = end + 1;
    }
    return Optional.empty();
  }

  private static boolean fitsNextLine(String text, int start, int end) {
    int width = cells(text.substring(start, end), ' ').size();
    int next =
        text.substring(end)
            .lines()
            .filter(TableLayout::hasData)
            .findFirst()
            .map(line -> cells(line, ' ').size())
            .orElse(width);
    return next == width || next == width + 1;
  }

  private static TableLayout headed(String text, int line, char written) {
    String body = written == ' ' ? withTabs(text) : text;
    char separator = written == ' ' ? '\t' : written;
    List<String> top = body.lines().limit(2).toList();
    List<String> header = CsvTable.split(top.get(0), separator);
    List<String> first = CsvTable.split(top.get(top.size() - 1), separator);
    // R's write.table leaves out the heading of its row names.
    boolean rowNames =
        first.size() == header.size() + 1
            && !first.get(header.size()).isEmpty()
            && (separator == ','
                ? top.get(0).startsWith("\"") && top.get(1).startsWith("\"1\",")
                : first.get(0).equals("1")
                    || (top.get(0).startsWith("\"") && top.get(1).startsWith("\"")));
    return new TableLayout(
        rowNames ? separator + body : body,
        line,
        separator,
        rowNames ? CsvTable.split(separator + top.get(0), separator) : header,
        true,
        new int[0]);
  }

  /** For a file without a header. Its last line, which is no title, shows the separator. */
  static TableLayout bare(String text) {
    String last = text.lines().filter(TableLayout::hasData).reduce("", (a, b) -> b).strip();
    boolean numbers =
        Stream.of(last.split("\\h+", -1)).allMatch(CellGrid::isNumber) && last.matches(".*\\h.*");
    char written = numbers ? ' ' : CellGrid.separator(last);
    String body =
        written == ' '
            ? withTabs(text)
            : text.lines().map(line -> hasData(line) ? line : "").collect(Collectors.joining("\n"));
    char separator = written == ' ' ? '\t' : written;
    int width =
        Stream.concat(
                body.lines().limit(TITLE_LINES).map(line -> CsvTable.split(line, separator)),
                Stream.of(cells(last, written)))
            .mapToInt(TableLayout::filled)
            .max()
            .orElse(0);
    return new TableLayout(
        body,
        1,
        separator,
        IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList(),
        false,
        new int[0]);
  }

  private static int filled(List<String> cells) {
    return 1
        + IntStream.range(0, cells.size()).filter(i -> !cells.get(i).isEmpty()).max().orElse(-1);
  }

  /** For rows that were read from another format. The first is the header. */
  static TableLayout of(List<List<String>> rows, int[] lines) {
    String body =
        rows.stream()
            .map(
                row ->
                    row.stream()
                        .map(cell -> '"' + cell.replace("\"", "\"\"").replaceAll("\\v", " ") + '"')
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n"));
    return new TableLayout(body, 1, ',', rows.get(0), true, lines);
  }

  /** The file's line for one of the body's, counted from {@link #firstLine}. */
  long line(long own) {
    return lines.length == 0 ? own : lines[(int) Math.min(own, lines.length) - 1];
  }

  private static boolean hasData(String line) {
    String text = line.strip();
    return !text.startsWith("#")
        && !text.startsWith("%")
        && text.chars().anyMatch(c -> ",;| \t\u001a".indexOf(c) < 0);
  }

  private static int lineEnd(String text, int start) {
    int end = text.indexOf('\n', start);
    return end < 0 ? text.length() : end;
  }

  private static List<String> cells(String line, char separator) {
    return separator == ' '
        ? CsvTable.split(withTabs(line), '\t')
        : CsvTable.split(line, separator);
  }

  /** With one tab for each run of spaces outside quotes, and with comments left blank. */
  private static String withTabs(String text) {
    StringBuilder out = new StringBuilder(text.length());
    text.lines()
        .forEach(
            written -> {
              String line = hasData(written) ? written.strip() : "";
              boolean quoted = false;
              for (int i = 0; i < line.length(); i++) {
                char c = line.charAt(i);
                quoted ^= c == '"';
                if (quoted || !Character.isWhitespace(c)) {
                  out.append(c);
                } else if (!Character.isWhitespace(line.charAt(i - 1))) {
                  out.append('\t');
                }
              }
              out.append('\n');
            });
    return out.toString();
  }
}
