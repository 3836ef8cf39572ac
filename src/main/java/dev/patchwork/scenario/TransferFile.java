package dev.patchwork.scenario;

import dev.patchwork.expression.NumberText;
import dev.patchwork.scenario.input.CellGrid;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.CsvTable;
import dev.patchwork.scenario.input.Decimals;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputProblems;
import dev.patchwork.scenario.input.NameSuggestions;
import dev.patchwork.scenario.landscape.ColumnMap;
import dev.patchwork.scenario.series.Calendars;
import dev.patchwork.scenario.series.DateColumn;
import dev.patchwork.scenario.series.DatedFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The file of {@code transfers}: its columns, and the times that its rows have. */
final class TransferFile {
  private static final List<String> COLUMNS =
      List.of("time", "date", "from", "to", "species", "count", "share");
  private static final String ADVICE =
      "; other headings go in transfers { file = ..., columns { from = origin } }";

  final ConfigNode node;
  final CsvTable csv;
  final Map<String, Integer> columns;
  private final ConfigNode block;

  /** Each time as it is written, by its place among them, and the first row that has it. */
  private final Map<String, Integer> moments = new LinkedHashMap<>();

  private final List<CsvTable.Row> firstRows = new ArrayList<>();
  private final Optional<DatedFile> dates;

  TransferFile(ConfigNode node, StoredInputs attachments) {
    this.node = node;
    block =
        node.isBlock()
            ? node.only("file", "columns", "start", "dates")
            : ConfigNode.ofBlock(node.path(), node.origin(), Map.of());
    InputFile file = attachments.transfers(node);
    ColumnMap map = new ColumnMap(block.get("columns").only(COLUMNS.toArray(String[]::new)));
    InputProblems problems = node.origin().problems();
    csv =
        map.present()
            ? map.open(file)
            : CsvTable.find(
                    file,
                    problems,
                    header ->
                        header.containsAll(List.of("from", "to"))
                            || header.containsAll(List.of("source", "target")))
                .orElseThrow(
                    () ->
                        CsvTable.noHeader(
                            file,
                            problems,
                            "the columns time, from, to, species, and count or share",
                            ADVICE));
    columns = map.positions(csv);
    for (String name : Stream.concat(COLUMNS.stream(), Stream.of("source", "target")).toList()) {
      Integer own = csv.remark(name, columns);
      if (own != null) {
        columns.putIfAbsent(name.replace("source", "from").replace("target", "to"), own);
      }
    }
    List.of(List.of("time", "date"), List.of("from"), List.of("to"), List.of("count", "share"))
        .forEach(this::require);
    for (int i = 0; i < csv.header().size() && !map.present(); i++) {
      String heading = csv.heading(i);
      if (!columns.containsValue(i)
          && COLUMNS.stream().anyMatch(name -> NameSuggestions.isNear(heading, name))) {
        throw csv.fatal(NameSuggestions.unknown("column", heading, COLUMNS));
      }
    }
    dates =
        csv.findFirst(row -> true)
            .filter(row -> columns.containsKey("date") || !CellGrid.isNumber(when(row)))
            .map(row -> readDates());
  }

  /** Refuses a file that has none of these columns. */
  void require(List<String> any) {
    if (any.stream().noneMatch(columns::containsKey)) {
      throw csv.fatal("needs the column " + String.join(" or ", any) + ADVICE);
    }
  }

  /** Empty if its times are numbers. */
  Optional<DatedFile> dates() {
    return dates;
  }

  private DatedFile readDates() {
    csv.forEach(this::moment);
    DateColumn column = new DateColumn();
    firstRows.forEach(row -> column.add(when(row), row::fatal));
    return column.read(block, node);
  }

  private String when(CsvTable.Row row) {
    String when = (row.text(columns.get("date")) + " " + row.text(columns.get("time"))).strip();
    if (when.isEmpty()) {
      throw row.fatal("has no time");
    }
    return when;
  }

  /** The place of a row's time among the {@link #times}. */
  int moment(CsvTable.Row row) {
    return moments.computeIfAbsent(
        when(row),
        unused -> {
          firstRows.add(row);
          return firstRows.size() - 1;
        });
  }

  /** Once every row has been asked for its {@link #moment}. */
  double[] times(ReaderContext context, Calendars calendars) {
    double[] times =
        dates
            .map(calendars::times)
            .orElseGet(
                () -> {
                  double start =
                      firstRows.isEmpty() ? 0 : TimedFiles.start(block.get("start"), context);
                  return firstRows.stream()
                      .mapToDouble(row -> Decimals.since(row.number(columns.get("time")), start))
                      .toArray();
                });
    node.origin().problems().throwIfAny();
    for (int i = 0; i < times.length && context.times().inGenerations(); i++) {
      if (times[i] % 1 != 0) {
        throw firstRows
            .get(i)
            .fatal(
                "in a lottery, times are whole generations, and this is "
                    + NumberText.rounded(times[i], 9));
      }
    }
    return times;
  }
}
