package dev.patchwork.files.table;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.Location;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.InputException;
import dev.patchwork.model.time.Moment;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads a sheet of an .xlsx file as the lines of a table, with its dates in ISO form. */
final class Workbook {
  /** What a number format shows as it stands, and its colours and conditions. */
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]|General");

  private static final Pattern DURATION = Pattern.compile("(?i)\\[(h+|m+|s+)]");

  private final Location place;
  private final Map<String, String> formats = new HashMap<>();
  private boolean from1904;

  private Workbook(Location place) {
    this.place = place;
  }

  static List<Line> lines(InputFile file, InputProblems problems) {
    Workbook reader = new Workbook(new Location(file.label(), 0, problems));
    try {
      reader.measure(file);
      return reader.read(file);
    } catch (InputException e) {
      throw e;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      // The library has no exception of its own for a part that is missing or garbled.
      throw reader.place.fatal(
          "is damaged, or an archive that is no .xlsx workbook (" + e.getMessage() + ")");
    }
  }

  /** Without the columns that are empty at the left. */
  static List<Line> withoutMargin(List<Line> lines) {
    boolean titled =
        lines.size() > 2
            && lines.get(0).width() == 1
            && !Cells.isNumber(lines.get(0).cells().get(0));
    int margin =
        lines.stream()
            .skip(titled ? 1 : 0)
            .mapToInt(line -> (int) line.cells().stream().takeWhile(String::isEmpty).count())
            .min()
            .orElse(0);
    return lines.stream()
        .map(
            line ->
                new Line(
                    line.number(),
                    line.cells().subList(line.width() > margin ? margin : 0, line.width()),
                    line.quoted()))
        .toList();
  }

  /** By unpacking it, as the sizes that an archive states may be wrong. */
  private void measure(InputFile file) throws IOException {
    long room = InputLimits.CSV_BYTES;
    try (ZipFile zip = ZipFile.builder().setByteArray(file.bytes()).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (CheckedInputStream in =
            new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          room -= entry.getSize() > room ? entry.getSize() : IOUtils.skip(in, room + 1);
          if (room < 0) {
            throw place.fatal(
                "unpacks to more than the limit of " + (InputLimits.CSV_BYTES >> 20) + " MiB");
          }
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new IOException(entry.getName() + " does not match its checksum");
          }
        }
      }
    }
  }

  private List<Line> read(InputFile file) throws IOException, XMLStreamException {
    try (ReadableWorkbook book =
        new ReadableWorkbook(
            new ByteArrayInputStream(file.bytes()), new ReadingOptions(true, false))) {
      from1904 = book.isDate1904();
      Sheet sheet =
          book.getSheets()
              .filter(
                  one ->
                      file.sheet().isEmpty()
                          ? one.getVisibility() == SheetVisibility.VISIBLE
                          : InputFile.tidied(one.getName()).equalsIgnoreCase(file.sheet()))
              .findFirst()
              .orElseThrow(
                  () ->
                      place.fatal(
                          NameSuggestions.unknown(
                              "sheet",
                              file.sheet(),
                              book.getSheets().map(Sheet::getName).toList())));
      List<Line> lines = new ArrayList<>();
      long cells = 0;
      try (Stream<Row> rows = sheet.openStream()) {
        for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
          Row row = each.next();
          Line line =
              new Line(row.getRowNum(), row.stream().map(this::text).toList(), new BitSet(0));
          cells += line.width();
          if (cells > InputLimits.SHEET_CELLS) {
            throw place.fatal("has more than the limit of " + InputLimits.SHEET_CELLS + " cells");
          }
          if (line.counts()) {
            lines.add(
                new Line(
                    line.number(),
                    List.copyOf(line.cells().subList(0, line.width())),
                    line.quoted()));
          }
        }
      }
      return MergedCells.filled(lines, file, sheet.getId());
    }
  }

  private String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    if (cell.getValue() instanceof BigDecimal number) {
      return number(number, cell);
    }
    if (cell.getValue() instanceof Boolean truth) {
      return truth ? "1" : "0";
    }
    if (cell.getValue() == null && cell.getType() == CellType.FORMULA) {
      return "=" + cell.getFormula() + " (not yet computed: open and save the workbook)";
    }
    return Cells.trimmed(InputFile.tidied(cell.getText()));
  }

  /** A date is a number of days, which only its format tells. Those from 14 to 22 are built in. */
  private String number(BigDecimal number, Cell cell) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format =
        (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
            ? "y"
            : (id >= 18 && id <= 21) || (id >= 45 && id <= 47)
                ? "h"
                : formats.computeIfAbsent(
                    Objects.requireNonNullElse(cell.getDataFormatString(), ""),
                    written -> LITERAL.matcher(written).replaceAll("").toLowerCase(Locale.ROOT));
    double value = number.doubleValue();
    if (id == 46
        || DURATION.matcher(Objects.requireNonNullElse(cell.getDataFormatString(), "")).find()) {
      // It is stored in days whatever it shows, and a table's numbers have no unit.
      return NumberText.rounded(24 * value, 9) + " h, formatted as a duration";
    }
    if (format.chars().noneMatch(c -> "ymdhs".indexOf(c) >= 0)) {
      return value == Math.rint(value) && Math.abs(value) < 1e15
          ? Long.toString((long) value)
          : NumberText.exact(value);
    }
    // Excel takes 1900 for a leap year.
    LocalDate zero =
        from1904
            ? LocalDate.of(1904, 1, 1)
            : LocalDate.of(1899, 12, value > 0 && value < 60 ? 31 : 30);
    LocalDateTime moment =
        zero.atStartOfDay().plus(Duration.ofMillis(Math.round(value * 86_400_000)));
    return value >= 0 && value < 1 && !format.matches(".*[yd].*")
        ? moment.toLocalTime().toString()
        : Moment.of(moment, null).text();
  }
}
