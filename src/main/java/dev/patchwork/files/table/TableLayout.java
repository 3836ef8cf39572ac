package dev.patchwork.files.table;

import dev.patchwork.files.Location;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Where a table begins in its file, and how its cells are separated.
 *
 * @param place of the header
 * @param header as written, or 1, 2, … if the file has none
 */
record TableLayout(
    Location place, char separator, List<String> header, boolean headed, Iterable<Line> body) {
  static final int TITLE_LINES = 50;

  /** Spaces come last, since a title has words between them too. */
  private static final List<List<Character>> SEPARATORS =
      List.of(List.of(',', ';', '\t', '|'), List.of(' '));

  /** By the first line whose cells, in lower case, pass as a header. */
  static Optional<TableLayout> inText(
      String text, Location start, Predicate<List<String>> isHeader) {
    List<String> top = text.lines().limit(2 * TITLE_LINES).toList();
    for (List<Character> separators : SEPARATORS) {
      for (int line = 0, end = 0; line < Math.min(TITLE_LINES, top.size()); line++) {
        end += top.get(line).length() + 1;
        String next =
            top.stream()
                .skip(line + 1L)
                .filter(DelimitedText::hasData)
                .findFirst()
                .orElse(top.get(line));
        for (char separator : separators) {
          List<String> header = DelimitedText.split(top.get(line), separator);
          if (!isHeader.test(lowerCase(header))) {
            continue;
          }
          List<String> first = DelimitedText.split(next, separator);
          boolean wider = first.size() == header.size() + 1;
          if (separator != ' ' || wider || first.size() == header.size()) {
            // R's write.table leaves out the heading of its row names.
            boolean quoted =
                top.get(line).startsWith("\"")
                    && next.startsWith(separator == ',' ? "\"1\"," : "\"");
            boolean rowNames =
                wider
                    && !first.get(header.size()).isEmpty()
                    && (quoted || (separator != ',' && first.get(0).equals("1")));
            return Optional.of(
                new TableLayout(
                    start.at(line + 1L),
                    separator,
                    rowNames ? Stream.concat(Stream.of(""), header.stream()).toList() : header,
                    true,
                    DelimitedText.lines(
                        text.substring(Math.min(end, text.length())),
                        separator,
                        start.at(line + 2L))));
          }
        }
      }
    }
    return Optional.empty();
  }

  static Optional<TableLayout> inLines(
      List<Line> lines, Location start, Predicate<List<String>> isHeader) {
    return IntStream.range(0, Math.min(TITLE_LINES, lines.size()))
        .filter(i -> isHeader.test(lowerCase(lines.get(i).cells())))
        .mapToObj(
            i ->
                new TableLayout(
                    start.at(lines.get(i).number()),
                    ',',
                    lines.get(i).cells(),
                    true,
                    lines.subList(i + 1, lines.size())))
        .findFirst();
  }

  private static List<String> lowerCase(List<String> cells) {
    return cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
  }

  /** For a file without a header. Its last line, which is no title, shows the separator. */
  static TableLayout bare(String text, Location start) {
    String last = text.lines().filter(DelimitedText::hasData).reduce("", (a, b) -> b);
    String unquoted = last.replaceAll("\"[^\"]*\"", "x").strip();
    boolean numbers =
        Stream.of(unquoted.split("\\h+", -1)).allMatch(Cells::isNumber)
            && unquoted.contains(" ")
            && !unquoted.contains("\t");
    // A comma comes after the others, beside which it may be a decimal mark.
    char separator =
        (char)
            "\t;|,"
                .chars()
                .filter(c -> !numbers && unquoted.indexOf(c) >= 0)
                .findFirst()
                .orElse(' ');
    String body =
        separator == ' '
            ? text
            : text.lines()
                .map(line -> DelimitedText.hasData(line) ? line : "")
                .collect(Collectors.joining("\n"));
    return bare(
        DelimitedText.lines(body, separator, start),
        separator,
        DelimitedText.split(unquoted, separator).size(),
        start);
  }

  static TableLayout bare(Iterable<Line> lines, char separator, int least, Location start) {
    int width =
        StreamSupport.stream(lines.spliterator(), false)
            .limit(TITLE_LINES)
            .mapToInt(Line::width)
            .reduce(least, Math::max);
    return new TableLayout(
        start,
        separator,
        IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList(),
        false,
        lines);
  }
}
