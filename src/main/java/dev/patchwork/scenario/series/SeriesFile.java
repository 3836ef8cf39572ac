package dev.patchwork.scenario.series;

import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.CsvTable;
import dev.patchwork.scenario.input.Decimals;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputProblems;
import dev.patchwork.scenario.input.NameSuggestions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a series' file, with their times counted in the scenario's unit from the run's start.
 */
public final class SeriesFile {
  private static final List<String> DATES = List.of("date", "datetime", "date_time", "timestamp");
  private static final Pattern CLOCK = Pattern.compile("(?i)\\d{1,2}:\\d\\d.*");
  private static final Pattern DATE =
      Pattern.compile("\\d+[-/.]\\d+[-/.]\\d.*|\\d{4}[-/]\\d+|.*\\p{L}{3}.*\\d.*");

  /** A row, whose value is NaN if it has none. */
  public record Point(double time, double value, String label, CsvTable.Row row) {}

  private final ConfigNode block;
  private final CsvTable csv;
  private final List<CsvTable.Row> rows = new ArrayList<>();
  private final List<Double> values = new ArrayList<>();
  private final List<Double> numbers = new ArrayList<>();
  private final @Nullable Integer time;
  private final @Nullable Integer date;
  private final int column;
  private final Optional<DatedFile> dates;

  /** {@code block} has the series' keys. */
  public SeriesFile(String name, ConfigNode block, InputFile file) {
    this.block = block;
    InputProblems problems = block.origin().problems();
    List<List<String>> keys =
        Stream.concat(Stream.of("time"), DATES.stream()).map(List::of).toList();
    csv = CsvTable.open(file, problems, keys, "the column time or date");
    time = csv.remark("time", Map.of());
    date =
        DATES.stream()
            .map(heading -> csv.remark(heading, Map.of()))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    column = column(name);
    csv.forEach(
        row -> {
          rows.add(row);
          String cell = row.text(column);
          values.add(
              cell.isEmpty() || CsvTable.meansMissing(cell) ? Double.NaN : row.number(column));
          if (row.isMissing(isDated() && date != null ? date : time)) {
            throw row.fatal("has no " + (isDated() ? "date" : "time"));
          }
          numbers.add(isDated() ? 0 : row.number(time));
        });
    problems.throwIfAny();
    if (rows.isEmpty()) {
      throw block.get("file").fatal("has no rows below its header");
    }
    if (date != null && !isDated()) {
      csv.warn("has both dates and times; the times count, and the dates are not read");
    }
    dates = isDated() ? Optional.of(readDates()) : Optional.empty();
  }

  /** Empty if its times are numbers. */
  public Optional<DatedFile> dates() {
    return dates;
  }

  public String heading() {
    return csv.heading(column);
  }

  private int column(String name) {
    List<String> header = csv.header();
    List<Integer> candidates =
        IntStream.range(0, header.size())
            .boxed()
            .filter(i -> !i.equals(time) && !i.equals(date) && !header.get(i).isEmpty())
            .toList();
    ConfigNode given = block.get("column");
    String wanted = given.text(name);
    List<Integer> found = candidates.stream().filter(i -> header.get(i).equals(wanted)).toList();
    if (found.isEmpty()) {
      found = candidates.stream().filter(i -> header.get(i).equalsIgnoreCase(wanted)).toList();
    }
    if (found.isEmpty() && !given.present()) {
      found = candidates.stream().filter(i -> !CsvTable.isRemark(header.get(i))).toList();
    }
    List<String> names = candidates.stream().map(header::get).toList();
    if (names.isEmpty()) {
      throw block.get("file").fatal("has no column of values beside its times");
    }
    if (found.size() != 1) {
      throw given.fatal(
          !given.present()
              ? "is missing; say which column has the values: " + String.join(", ", names)
              : found.isEmpty()
                  ? NameSuggestions.unknown("column", wanted, names)
                  : "the file has more than one column '" + wanted + "'");
    }
    for (Integer clock : Arrays.asList(time, date)) {
      if (clock != null
          && header.stream().filter(header.get(clock)::equalsIgnoreCase).count() > 1) {
        throw block.get("file").fatal("has more than one column '" + header.get(clock) + "'");
      }
    }
    return found.get(0);
  }

  /**
   * The first row tells: a column time may hold numbers, dates, or the hours of the dates beside
   * it.
   */
  private boolean isDated() {
    String first = rows.get(0).text(time);
    return time == null
        || (Double.isNaN(Decimals.parse(first.replace(',', '.')))
            && (date != null
                ? first.isEmpty() || CLOCK.matcher(first).matches()
                : DATE.matcher(first).matches()));
  }

  private String label(CsvTable.Row row) {
    return isDated() ? (row.text(date) + " " + row.text(time)).strip() : row.text(time);
  }

  /**
   * In the file's order.
   *
   * @param number gives the value of a key that is a number
   */
  public List<Point> points(Calendars calendars, ToDoubleFunction<ConfigNode> number) {
    double[] times =
        dates
            .map(calendars::times)
            .orElseGet(() -> fromNumbers(number.applyAsDouble(block.get("start"))));
    return IntStream.range(0, times.length)
        .mapToObj(i -> new Point(times[i] + 0.0, values.get(i), label(rows.get(i)), rows.get(i)))
        .toList();
  }

  private double[] fromNumbers(double start) {
    return numbers.stream().mapToDouble(t -> Decimals.since(t, start)).toArray();
  }

  private DatedFile readDates() {
    DateColumn column = new DateColumn();
    rows.forEach(row -> column.add(label(row), row::fatal));
    return column.read(block, block);
  }
}
