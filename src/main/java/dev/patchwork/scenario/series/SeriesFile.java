package dev.patchwork.scenario.series;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.Location;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableFile;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.scenario.input.ColumnMap;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * The rows of a series' file, with their times counted in the scenario's unit from the run's start.
 */
public final class SeriesFile {
  /** A row, whose value is NaN if it has none. */
  public record Point(double time, double value, String label, Location at) {}

  private final Table csv;
  private final TimeColumn when;
  private final int column;

  /** {@code block} has the series' keys. */
  public SeriesFile(String name, ConfigNode block, InputFile input) {
    TableFile file = block.table(input);
    ColumnMap map = new ColumnMap(block.get("columns"));
    csv =
        map.present()
            ? map.open(file)
            : file.find(cells -> !Collections.disjoint(cells, TimeColumn.HEADINGS))
                .or(() -> file.find(cells -> cells.contains("year")))
                .or(() -> file.find(cells -> cells.size() > 1 && cells.get(0).isEmpty()))
                .orElseThrow(
                    () ->
                        file.noHeader(
                            "the column time or date",
                            "; another heading goes in " + map.key() + ", as in { time = Week }"));
    Map<String, Integer> mapped = map.positions(csv);
    when = new TimeColumn(csv, mapped, block, block);
    if (mapped.containsKey("value") && block.get("column").present()) {
      block
          .get("column")
          .reject("and " + map.key() + ".value say the same thing; keep one of them");
    }
    column =
        mapped.containsKey("value") && !block.get("column").present()
            ? mapped.get("value")
            : column(name, block);
  }

  /** Empty if its times are numbers. */
  public Optional<DatedFile> dates() {
    return when.dates();
  }

  private int column(String name, ConfigNode block) {
    List<Integer> candidates =
        IntStream.range(0, csv.header().size())
            .boxed()
            .filter(
                i ->
                    !when.uses(i)
                        && !csv.heading(i).isEmpty()
                        && !TimeColumn.HEADINGS.contains(csv.heading(i).toLowerCase(Locale.ROOT)))
            .toList();
    ConfigNode given = block.get("column");
    String wanted = given.text(name);
    List<Integer> found =
        IntStream.of(csv.called(wanted)).boxed().filter(i -> !when.uses(i)).toList();
    if (found.isEmpty() && !given.present()) {
      found = candidates.stream().filter(i -> !Cells.isRemark(csv.heading(i))).toList();
    }
    List<String> names = candidates.stream().map(csv::heading).toList();
    if (found.size() != 1) {
      throw names.isEmpty()
          ? block.get("file").fatal("has no column of values beside its times")
          : given.fatal(
              !given.present()
                  ? "is missing; say which column has the values: " + String.join(", ", names)
                  : found.isEmpty()
                      ? NameSuggestions.unknown("column", wanted, names)
                      : "the file has more than one column '" + wanted + "'");
    }
    return found.get(0);
  }

  /** The rows that have values, by time. {@code gaps} is the key that allows rows without. */
  public List<Point> points(Calendars calendars, DoubleSupplier start, ConfigNode gaps) {
    List<TableRow> rows = csv.rows().toList();
    int[] moments = rows.stream().mapToInt(when::moment).toArray();
    double[] values = rows.stream().mapToDouble(row -> row.value(column)).toArray();
    double[] times = when.times(csv, calendars, start);
    return SeriesRows.cleaned(
        IntStream.range(0, values.length)
            .mapToObj(
                i ->
                    new Point(
                        times[moments[i]] + 0.0,
                        values[i],
                        when.label(rows.get(i)),
                        rows.get(i).at()))
            .toList(),
        csv.heading(column),
        csv.missing().suspects(values),
        gaps);
  }
}
