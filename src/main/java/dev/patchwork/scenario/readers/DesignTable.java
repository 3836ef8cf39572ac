package dev.patchwork.scenario.readers;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableFile;
import dev.patchwork.scenario.indices.EntryNames;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconReader;
import dev.patchwork.scenario.series.DateText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * The file that {@code design} names: a row for each sweep point and a column for each parameter.
 *
 * @param columns each as a list of values, as {@code sweep} would give it
 */
public record DesignTable(InputFile file, Map<String, ConfigNode> columns) {
  private static final Pattern PARAMETER = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*(\\[.*])?");

  public static Optional<DesignTable> read(ConfigNode root, HoconReader hocon) {
    ConfigNode node = root.get("design");
    if (!node.present()) {
      return Optional.empty();
    }
    InputFile file = node.file(InputLimits.SCENARIO_BYTES);
    InputProblems problems = node.origin().problems();
    Set<String> known = new TreeSet<>(root.get("parameters").entries().keySet());
    // The names of an SBML model and of a family's members are not known yet.
    boolean open = root.get("sbml").present() || root.get("indices").present();
    TableFile table = node.table(file);
    Table csv =
        table
            .find(
                cells ->
                    cells.stream()
                        .anyMatch(cell -> known.stream().anyMatch(cell::equalsIgnoreCase)))
            .or(
                () ->
                    table.find(
                        cells ->
                            cells.stream()
                                .allMatch(
                                    cell -> cell.isEmpty() || PARAMETER.matcher(cell).matches())))
            .orElseThrow(() -> table.noHeader("a column for each parameter", ""));
    csv.header().stream()
        .filter(
            name ->
                open && !Cells.isRemark(name) && known.stream().noneMatch(name::equalsIgnoreCase))
        .toList()
        .forEach(known::add);
    Map<String, Integer> positions = csv.columns(known, column -> false, "");
    List<List<String>> rows = rows(csv, positions, problems);
    Map<String, ConfigNode> columns = new LinkedHashMap<>();
    for (String name : positions.keySet()) {
      if (root.get("sweep").get(name).present() || hocon.overrides("parameters." + name)) {
        throw csv.at()
            .fatal(
                "column '"
                    + name
                    + "' is also "
                    + (root.get("sweep").get(name).present() ? "in sweep" : "given with --set")
                    + "; keep one of the two");
      }
      int column = columns.size();
      doubtCodes(
          csv, name, rows.stream().mapToDouble(row -> Cells.number(row.get(column))).toArray());
      columns.put(
          EntryNames.spelt(name),
          ConfigNode.ofList(
              node.path(),
              node.origin(),
              rows.stream()
                  .map(
                      row ->
                          ConfigNode.ofText(
                              node.path() + "." + name, node.origin(), row.get(column)))
                  .toList()));
    }
    return Optional.of(new DesignTable(file, columns));
  }

  private static void doubtCodes(Table csv, String name, double[] values) {
    DoubleStream.of(values)
        .filter(csv.missing().suspects(values))
        .findFirst()
        .ifPresent(
            code ->
                csv.at()
                    .doubt(
                        name
                            + ": "
                            + NumberText.exact(code)
                            + " looks like a code for a missing value, and a design needs every cell; if it is a value, list "
                            + name
                            + " in sweep"));
  }

  /** Each cell as a number or an ISO date, spelt in one way. */
  private static List<List<String>> rows(
      Table csv, Map<String, Integer> positions, InputProblems problems) {
    Map<List<String>, Long> lines = new LinkedHashMap<>();
    csv.forEach(
        row -> {
          List<String> values = new ArrayList<>();
          positions.forEach(
              (name, column) -> {
                if (row.isMissing(column)) {
                  throw row.at().fatal("has no value for " + name + "; a design needs every cell");
                }
                values.add(
                    DateText.isIso(row.text(column))
                        ? row.text(column)
                        : NumberText.exact(row.number(column) + 0.0));
              });
          Long earlier = values.contains("NaN") ? null : lines.putIfAbsent(values, row.at().line());
          if (earlier != null) {
            row.at()
                .reject(
                    "repeats line "
                        + earlier
                        + ", so their results could not be told apart; use run.replicates");
          }
        });
    problems.throwIfAny();
    if (lines.isEmpty() || positions.isEmpty()) {
      throw csv.at()
          .fatal(lines.isEmpty() ? "has no rows below its header" : "has no column of a parameter");
    }
    return List.copyOf(lines.keySet());
  }

  /** The scenario with the columns among its sweep's axes. */
  public ConfigNode addTo(ConfigNode root) {
    ConfigNode sweep = root.get("sweep");
    for (Map.Entry<String, ConfigNode> column : columns.entrySet()) {
      sweep = sweep.with(column.getKey(), column.getValue());
    }
    return root.with("sweep", sweep);
  }
}
