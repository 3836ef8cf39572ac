package dev.patchwork.files.table;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.Location;
import dev.patchwork.files.MissingValues;
import dev.patchwork.model.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A file that holds a table, as delimited text or a workbook's sheet, and where that begins. */
public final class TableFile {
  private static final int TITLE_LINES = 50;

  /** Spaces come last, since a title has words between them too. */
  private static final List<List<Character>> SEPARATORS =
      List.of(List.of(',', ';', '\t', '|'), List.of(' '));

  private final InputFile file;
  private final Location start;
  private final MissingValues missing;
  private final @Nullable List<Line> sheet;

  public TableFile(InputFile file, InputProblems problems, MissingValues missing) {
    this.file = file;
    this.missing = missing;
    start = new Location(file.label(), 1, problems);
    sheet = file.isWorkbook() ? Workbook.lines(file, problems) : null;
  }

  public InputFile file() {
    return file;
  }

  public Location start() {
    return start;
  }

  /** Of rows that were read from it as another format. */
  public Table of(List<String> header, List<Line> rows) {
    return new Table(start, ',', header, true, rows, missing);
  }

  /** By the first line whose cells, in lower case, pass as a header. */
  public Optional<Table> find(Predicate<List<String>> test) {
    Predicate<List<String>> isHeader =
        cells -> test.test(cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList());
    for (int i = 0; sheet != null && i < Math.min(TITLE_LINES, sheet.size()); i++) {
      Line line = sheet.get(i);
      if (isHeader.test(line.cells())) {
        List<Line> body = sheet.subList(i + 1, sheet.size());
        return Optional.of(
            new Table(start.at(line.number()), ',', line.cells(), true, body, missing));
      }
    }
    List<String> top =
        sheet == null ? file.text().lines().limit(2 * TITLE_LINES).toList() : List.of();
    for (List<Character> separators : SEPARATORS) {
      for (int line = 0; line < Math.min(TITLE_LINES, top.size()); line++) {
        for (char separator : separators) {
          Table table =
              isHeader.test(DelimitedText.split(top.get(line), separator))
                  ? headed(top, line, separator)
                  : null;
          if (table != null) {
            return Optional.of(table);
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Null if the line is more likely the words of a title. */
  private @Nullable Table headed(List<String> top, int line, char separator) {
    String written = top.get(line);
    Stream<String> below = top.stream().skip(line + 1L);
    String next = below.filter(DelimitedText::hasData).findFirst().orElse(written);
    List<String> header = new ArrayList<>(DelimitedText.split(written, separator));
    List<String> first = DelimitedText.split(next, separator);
    boolean wider = first.size() == header.size() + 1;
    if (separator == ' ' && !wider && first.size() != header.size()) {
      return null;
    }
    // R's write.table leaves out the heading of its row names.
    boolean quoted =
        written.startsWith("\"") && next.startsWith(separator == ',' ? "\"1\"," : "\"");
    if (wider
        && !first.get(header.size()).isEmpty()
        && (quoted || (separator != ',' && first.get(0).equals("1")))) {
      header.add(0, "");
    }
    int end = top.stream().limit(line + 1L).mapToInt(text -> text.length() + 1).sum();
    String rest = file.text().substring(Math.min(end, file.text().length()));
    Iterable<Line> body = DelimitedText.lines(rest, separator, start.at(line + 2L));
    return new Table(start.at(line + 1L), separator, header, true, body, missing);
  }

  /** Without a header, so its columns are called 1, 2, … Its last line shows the separator. */
  public Table bare() {
    if (sheet != null) {
      return bare(Workbook.withoutMargin(sheet), ',', 0);
    }
    String last = file.text().lines().filter(DelimitedText::hasData).reduce("", (a, b) -> b);
    String plain = last.replaceAll("\"[^\"]*\"", "x").strip();
    boolean spaced =
        plain.contains(" ")
            && !plain.contains("\t")
            && Stream.of(plain.split("\\h+", -1)).allMatch(Cells::isNumber);
    // A comma comes after the others, beside which it may be a decimal mark.
    IntStream present = "\t;|,".chars().filter(c -> !spaced && plain.indexOf(c) >= 0);
    char separator = (char) present.findFirst().orElse(' ');
    Stream<String> kept = file.text().lines().map(line -> DelimitedText.hasData(line) ? line : "");
    Iterable<Line> body =
        DelimitedText.lines(kept.collect(Collectors.joining("\n")), separator, start);
    return bare(body, separator, DelimitedText.split(plain, separator).size());
  }

  private Table bare(Iterable<Line> body, char separator, int least) {
    Stream<Line> top = StreamSupport.stream(body.spliterator(), false).limit(TITLE_LINES);
    int width = top.mapToInt(Line::width).reduce(least, Math::max);
    List<String> header = IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList();
    return new Table(start, separator, header, false, body, missing);
  }

  /** {@code wanted} is the columns in words. */
  public InputException noHeader(String wanted, String advice) {
    Stream<String> lines =
        sheet == null ? file.text().lines() : sheet.stream().map(line -> line.cells().toString());
    String first = lines.filter(line -> !line.isBlank()).findFirst().orElse("nothing");
    String form = sheet == null ? ", separated by commas, semicolons, tabs or spaces" : "";
    return start.fatal(
        "needs a header with " + wanted + form + ", but starts with: " + first + advice);
  }
}
