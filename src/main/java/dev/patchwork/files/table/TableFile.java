package dev.patchwork.files.table;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.Location;
import dev.patchwork.files.MissingValues;
import dev.patchwork.model.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file that holds a table: delimited text, or a workbook's sheet. */
public final class TableFile {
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

  public MissingValues missing() {
    return missing;
  }

  /** By the first line whose cells, in lower case, pass as a header. */
  public Optional<Table> find(Predicate<List<String>> isHeader) {
    return (sheet == null
            ? TableLayout.inText(file.text(), start, isHeader)
            : TableLayout.inLines(sheet, start, isHeader))
        .map(layout -> new Table(layout, missing));
  }

  /** Without a header. Its columns are called 1, 2, … */
  public Table bare() {
    return new Table(
        sheet == null
            ? TableLayout.bare(file.text(), start)
            : TableLayout.bare(withoutMargin(sheet), ',', 0, start),
        missing);
  }

  private static List<Line> withoutMargin(List<Line> lines) {
    int margin =
        lines.stream()
            .mapToInt(line -> (int) line.cells().stream().takeWhile(String::isEmpty).count())
            .min()
            .orElse(0);
    return lines.stream()
        .map(
            line ->
                new Line(line.number(), line.cells().subList(margin, line.width()), line.quoted()))
        .toList();
  }

  /** {@code wanted} is the columns in words. */
  public InputException noHeader(String wanted, String advice) {
    Stream<String> lines =
        sheet == null
            ? file.text().lines()
            : sheet.stream().map(line -> String.join(", ", line.cells()));
    return start.fatal(
        "needs a header with "
            + wanted
            + (sheet == null ? ", separated by commas, semicolons, tabs or spaces" : "")
            + ", but starts with: "
            + lines.filter(line -> !line.isBlank()).findFirst().orElse("nothing")
            + advice);
  }
}
