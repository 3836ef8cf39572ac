package dev.patchwork.scenario.series;

import dev.patchwork.files.Decimals;
import dev.patchwork.files.Location;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.DateColumn;
import dev.patchwork.files.table.DateOrder;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.model.time.Moment;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** When the rows of a series or of the transfers are: at numbers, or at dates. */
public final class TimeColumn {
  public static final List<String> HEADINGS =
      List.of("time", "date", "datetime", "date_time", "timestamp");
  private static final Pattern CLOCK = Pattern.compile("(\\d{1,2}:\\d\\d.*)?");
  private static final Pattern DATE =
      Pattern.compile("\\d+[-/.]\\d+[-/.]\\d.*|\\d{4}[-/]\\d+|.*\\p{L}{3}.*\\d.*");

  /** The columns that make up a row's time. */
  private final List<Integer> parts = new ArrayList<>();

  /** Each time as it is written, by its place among them, and the first row that has it. */
  private final Map<String, Integer> moments = new HashMap<>();

  private final List<TableRow> firstRows = new ArrayList<>();
  private final Optional<DatedFile> dates;

  /**
   * @param mapped the columns that the scenario names
   * @param block may have the keys start and dates
   * @param owner stands for the file
   */
  public TimeColumn(Table csv, Map<String, Integer> mapped, ConfigNode block, ConfigNode owner) {
    Optional<TableRow> first = csv.rows().findFirst();
    if (first.isEmpty()) {
      csv.at().doubt("has no rows below its header");
    }
    csv.at().problems().throwIfAny();
    Integer time = mapped.containsKey("time") ? mapped.get("time") : csv.remark("time", mapped);
    Integer date =
        mapped.containsKey("date")
            ? mapped.get("date")
            : HEADINGS.stream()
                .skip(1)
                .map(heading -> csv.remark(heading, mapped))
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> first.filter(row -> time == null && isDateIndex(csv, row)).map(row -> 0))
                .orElse(null);
    String cell = first.map(row -> row.text(time)).orElse("");
    boolean dated = true;
    if (date != null && (mapped.containsKey("date") || CLOCK.matcher(cell).matches())) {
      parts.add(date);
      Optional.ofNullable(time)
          .filter(unused -> CLOCK.matcher(cell).matches() || mapped.containsKey("time"))
          .ifPresent(parts::add);
    } else if (time == null) {
      Stream.of("year", "month", "day")
          .map(
              heading ->
                  mapped.containsKey(heading) ? mapped.get(heading) : csv.remark(heading, mapped))
          .takeWhile(Objects::nonNull)
          .forEach(parts::add);
    } else {
      parts.add(time);
      boolean years =
          csv.heading(time).equalsIgnoreCase("year")
              && block.get("start").text("0000").matches("\\d{4}(-.*)?")
              && csv.rows().allMatch(row -> row.text(time).matches("\\d{4}"));
      dated = years || (!Cells.isNumber(cell) && DATE.matcher(cell).matches());
      if (date != null && !mapped.containsKey("time")) {
        csv.at().warn("has both dates and times; the times count, and the dates are not read");
      }
    }
    if (parts.isEmpty()) {
      throw csv.at()
          .fatal(
              "needs the column time or date; another heading goes in "
                  + block.get("columns").get("time").path());
    }
    for (int part : parts) {
      if (csv.header().stream().filter(csv.heading(part)::equalsIgnoreCase).count() > 1
          && !mapped.containsValue(part)) {
        throw csv.at().fatal("has more than one column '" + csv.heading(part) + "'");
      }
    }
    dates =
        dated && first.isPresent() ? Optional.of(readDates(csv, block, owner)) : Optional.empty();
  }

  /** pandas writes its index without a heading. */
  private static boolean isDateIndex(Table csv, TableRow first) {
    return csv.heading(0).isEmpty() && first.text(0).matches("\\d{4}-\\d\\d-\\d\\d.*");
  }

  private DatedFile readDates(Table csv, ConfigNode block, ConfigNode owner) {
    csv.rows().forEach(this::moment);
    DateColumn column = new DateColumn();
    firstRows.forEach(row -> column.add(label(row), row.at()));
    ConfigNode start = block.get("start");
    if (start.present()) {
      column.add(start.text(""), start.location());
    }
    String order =
        block.get("dates").choice("", Stream.of(DateOrder.values()).map(DateOrder::key).toList());
    block.origin().problems().throwIfAny();
    List<Moment> read =
        column.moments(
            Stream.of(DateOrder.values()).filter(one -> one.key().equals(order)).findFirst(),
            "set " + block.get("dates").path() + " =");
    return new DatedFile(
        owner, read.subList(0, firstRows.size()), read.stream().skip(firstRows.size()).findFirst());
  }

  /** Empty if its times are numbers. */
  public Optional<DatedFile> dates() {
    return dates;
  }

  public boolean uses(int column) {
    return parts.contains(column);
  }

  /** A row's time as it is written. */
  String label(TableRow row) {
    if (row.isMissing(parts.get(0))) {
      throw row.at().fatal("has no time or date");
    }
    return parts.size() == 1
        ? row.text(parts.get(0))
        : parts.stream().map(row::text).collect(Collectors.joining(" ")).strip();
  }

  /** The place of a row's time among the {@link #times}. */
  public int moment(TableRow row) {
    return moments.computeIfAbsent(
        label(row),
        unused -> {
          firstRows.add(row);
          return firstRows.size() - 1;
        });
  }

  public Location at(int moment) {
    return firstRows.get(moment).at();
  }

  /** From the run's start, once every row has been asked for its {@link #moment}. */
  public double[] times(Table csv, Calendars calendars, DoubleSupplier start) {
    double[] times =
        dates
            .map(calendars::times)
            .orElseGet(
                () -> {
                  double zero = firstRows.isEmpty() ? 0 : start.getAsDouble();
                  return firstRows.stream()
                      .mapToDouble(row -> Decimals.since(row.number(parts.get(0)), zero))
                      .toArray();
                });
    csv.finish();
    return times;
  }
}
