package dev.patchwork.scenario.input;

import dev.patchwork.model.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** A table as spreadsheets save it: with any common separator, a title, padding and blank rows. */
public final class CsvTable {

  private static final Pattern REMARKS =
      Pattern.compile("(?i)|name|label|description|(note|comment|remark)s?");
  private static final Pattern COORDINATES =
      Pattern.compile("(?i)[xyz]|lat(itude)?|lon(g|gitude)?|lng|easting|northing");

  /** What R, Python, spreadsheets and databases write for a missing value. */
  private static final Set<String> MISSING =
      Set.of("NA", "<NA>", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "\\N");

  private final String label;
  private final InputProblems problems;
  private final TableLayout layout;
  private final String body;
  private final char separator;
  private final List<String> header;
  private final CsvNumbers numbers;
  private final Set<String> warned = new HashSet<>();

  private CsvTable(String label, InputProblems problems, TableLayout layout) {
    this.label = label;
    this.problems = problems;
    this.layout = layout;
    body = layout.body();
    separator = layout.separator();
    header = layout.header();
    numbers = new CsvNumbers(separator);
  }

  /**
   * Finds the header: the first line that has one of the given sets of columns, in any case.
   *
   * @param wanted the columns in words, for when there is no such line
   */
  public static CsvTable open(
      InputFile file, InputProblems problems, List<List<String>> keys, String wanted) {
    return find(file, problems, cells -> keys.stream().anyMatch(cells::containsAll))
        .orElseThrow(() -> noHeader(file, problems, wanted, ""));
  }

  /** By the first line whose cells, in lower case, pass as a header. */
  public static Optional<CsvTable> find(
      InputFile file, InputProblems problems, Predicate<List<String>> isHeader) {
    return TableLayout.find(file.text(), isHeader)
        .map(layout -> new CsvTable(file.label(), problems, layout));
  }

  /** A file without a header, whose columns are called 1, 2, … */
  public static CsvTable bare(InputFile file, InputProblems problems) {
    return new CsvTable(file.label(), problems, TableLayout.bare(file.text()));
  }

  /** A header and rows that were read from another format, with their lines in its file. */
  public static CsvTable of(
      String label, InputProblems problems, List<List<String>> rows, int[] lines) {
    return new CsvTable(label, problems, TableLayout.of(rows, lines));
  }

  public static InputException noHeader(
      InputFile file, InputProblems problems, String wanted, String advice) {
    String found =
        file.text().lines().filter(line -> !line.isBlank()).findFirst().orElse("nothing");
    return problems.fatal(
        file.label()
            + ":1: needs a header with "
            + wanted
            + ", separated by commas, semicolons, tabs or spaces, but starts with: "
            + found
            + advice);
  }

  private static CSVParser parser(String text, char separator) throws IOException {
    CSVFormat.Builder format = CSVFormat.DEFAULT.builder().setDelimiter(separator);
    format.setIgnoreEmptyLines(false).setIgnoreSurroundingSpaces(true);
    return format.get().parse(new StringReader(text));
  }

  /** A line's cells, or none if it is not CSV, as a title need not be. */
  static List<String> split(String line, char separator) {
    try (CSVParser parser = parser(line, separator)) {
      return parser.stream().flatMap(CSVRecord::stream).map(CsvTable::trimmed).toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  private static String trimmed(String cell) {
    return cell.replace('\u00A0', ' ').replace('\u202F', ' ').replace("\u200B", "").strip();
  }

  /**
   * Each column's position, under the known name that it has or that differs only in case. Any
   * other name but a remark's is refused, because it may be a misspelling.
   */
  public Map<String, Integer> columns(Set<String> known) {
    return columns(known, column -> false, "");
  }

  /** Likewise, apart from the columns that are passed over, and with advice on an unknown one. */
  public Map<String, Integer> columns(Set<String> known, IntPredicate passedOver, String advice) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    boolean sound = true;
    for (int i = 0; i < header.size(); i++) {
      if (passedOver.test(i)) {
        continue;
      }
      String name = header.get(i);
      List<String> matches =
          known.contains(name)
              ? List.of(name)
              : known.stream().filter(name::equalsIgnoreCase).toList();
      String problem = "";
      if (matches.size() > 1) {
        problem = "column '" + name + "' could be any of " + matches + "; match the case of one";
      } else if (matches.isEmpty() && !isRemark(name)) {
        problem =
            isCoordinate(name)
                ? "unknown column '"
                    + name
                    + "'; coordinates are read in pairs, for points and graphs, so remove it, or define a parameter of that name"
                : NameSuggestions.unknown("column", name, known) + advice;
      } else if (!matches.isEmpty() && columns.put(matches.get(0), i) != null) {
        problem = "column '" + matches.get(0) + "' appears twice";
      }
      if (!problem.isEmpty()) {
        sound = false;
        problems.add(atHeader(problem));
      }
    }
    if (!sound) {
      problems.throwIfAny();
    }
    return columns;
  }

  /** The position of a column such as {@code name}, unless it is one of the known columns. */
  public @Nullable Integer remark(String name, Map<String, Integer> known) {
    for (int i = 0; i < header.size(); i++) {
      if (header.get(i).equalsIgnoreCase(name) && !known.containsValue(i)) {
        return i;
      }
    }
    return null;
  }

  /** A column's name as the file has it. */
  public String heading(int column) {
    return header.get(column);
  }

  public List<String> header() {
    return header;
  }

  public static boolean isRemark(String heading) {
    return REMARKS.matcher(heading).matches();
  }

  public static boolean isCoordinate(String heading) {
    return COORDINATES.matcher(heading).matches();
  }

  public static boolean meansMissing(String cell) {
    return MISSING.contains(cell);
  }

  public String label() {
    return label;
  }

  public void warn(String remark) {
    problems.warn(atHeader(remark));
  }

  /** See {@link InputProblems#doubt}. */
  public void doubt(String problem) {
    problems.doubt(atHeader(problem));
  }

  public InputException fatal(String problem) {
    return problems.fatal(atHeader(problem));
  }

  private String atHeader(String text) {
    return label + ":" + layout.line(layout.firstLine()) + ": " + text;
  }

  /** Visits the rows below the header, without blank ones, comments and repeats of the header. */
  public void forEach(Consumer<Row> visit) {
    findFirst(
        row -> {
          visit.accept(row);
          return false;
        });
  }

  /** Likewise, up to the first that is wanted. */
  public Optional<Row> findFirst(Predicate<Row> wanted) {
    long line = layout.firstLine();
    try (CSVParser parser = parser(body, separator)) {
      boolean afterGap = false;
      for (CSVRecord record : parser) {
        Row row =
            new Row(
                layout.line(line), (int) record.getCharacterPosition(), record.values(), afterGap);
        line = layout.firstLine() + parser.getCurrentLineNumber();
        afterGap = row.isBlank();
        if (!afterGap && !(layout.headed() && row.isHeader()) && row.fits() && wanted.test(row)) {
          return Optional.of(row);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw problems.fatal(
          label + ":" + line + ": a quoted cell is not closed, or text follows its quote");
    }
    numbers.finish();
    return Optional.empty();
  }

  /** One line of the table. */
  public final class Row {
    private final long line;
    private final int start;
    private final String[] cells;
    private final boolean afterGap;

    private Row(long line, int start, String[] raw, boolean afterGap) {
      this.start = start;
      this.line = line;
      this.afterGap = afterGap;
      cells = new String[raw.length];
      Arrays.setAll(cells, i -> trimmed(raw[i]));
    }

    public long line() {
      return line;
    }

    public boolean followsBlankRow() {
      return afterGap;
    }

    /** A cell, which is empty in a column that the row or the file lacks. */
    public String text(@Nullable Integer column) {
      return column == null || column >= cells.length ? "" : cells[column];
    }

    /** Whether a cell is empty, or a word such as NA without quotes. */
    public boolean isMissing(@Nullable Integer column) {
      return column == null
          || text(column).isEmpty()
          || (meansMissing(text(column)) && !isQuoted(column));
    }

    /** The library does not tell, so this walks the row's own text up to the cell. */
    private boolean isQuoted(int column) {
      int cell = 0;
      boolean begun = false;
      boolean quoted = false;
      boolean open = false;
      for (int at = start; at < body.length(); at++) {
        char c = body.charAt(at);
        if (c == separator && !open) {
          cell++;
          begun = false;
        } else if (!Character.isWhitespace(c)) {
          if (cell == column) {
            return c == '"';
          }
          quoted = begun ? quoted : c == '"';
          begun = true;
          open ^= quoted && c == '"';
        }
      }
      return false;
    }

    public boolean allowsDecimalComma() {
      return separator != ',';
    }

    /** Warns of the file's first row of a kind. */
    public void warnOnce(String kind, String doubt) {
      if (warned.add(kind)) {
        problems.warn(label + ":" + line + ": " + doubt);
      }
    }

    /** A cell's number; NaN if it is empty, or wrong and then noted as a problem. */
    public double number(@Nullable Integer column) {
      return column == null || text(column).isEmpty()
          ? Double.NaN
          : numbers.parse(
              text(column),
              problem ->
                  reject((layout.headed() ? "" : "column ") + header.get(column) + ": " + problem));
    }

    public void reject(String problem) {
      problems.add(label + ":" + line + ": " + problem);
    }

    public InputException fatal(String problem) {
      return problems.fatal(label + ":" + line + ": " + problem);
    }

    private boolean isBlank() {
      for (int i = text(0).startsWith("#") ? 1 : 0; i < cells.length; i++) {
        if (!cells[i].isEmpty()) {
          return false;
        }
      }
      return true;
    }

    private boolean isHeader() {
      for (int i = 0; i < header.size(); i++) {
        if (!text(i).equals(header.get(i))) {
          return false;
        }
      }
      return true;
    }

    /** Only the first column may lack a name: R and pandas put row numbers there. */
    private boolean fits() {
      for (int i = 1; i < cells.length; i++) {
        if (!cells[i].isEmpty() && (i >= header.size() || header.get(i).isEmpty())) {
          String hint = separator == ',' ? "; a decimal comma needs semicolons between cells" : "";
          reject("'" + cells[i] + "' is in a column without a name" + hint);
          return false;
        }
      }
      return true;
    }
  }
}
