package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Space;
import dev.patchwork.scenario.RangeRequirement.Range;
import dev.patchwork.scenario.input.CsvTable;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputProblems;
import dev.patchwork.scenario.input.NameSuggestions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Reads {@code space.table}: the counts and parameters that differ by patch. */
final class PatchTable {
  private static final List<String> PLACES = List.of("patch", "row", "column", "layer");

  /** Past this many comparisons, new nodes are not searched for misspellings. */
  private static final long COMPARISONS = 1_000_000;

  private final CsvTable csv;
  private final ReaderContext context;
  private final Map<String, Integer> columns;
  private final Map<String, Expression> targets;

  PatchTable(InputFile file, ReaderContext context, InputProblems problems) {
    this.context = context;
    List<List<String>> keys = List.of(List.of("patch"), List.of("row", "column"));
    csv = CsvTable.open(file, problems, keys, "the column patch, or row and column");
    targets = context.scope().assignable();
    targets.keySet().removeAll(List.of("patch", "row", "column"));
    targets.keySet().removeIf(context.scope()::isEnvironment);
    Set<String> known = new LinkedHashSet<>(PLACES);
    known.addAll(targets.keySet());
    columns = csv.columns(known);
    targets.keySet().retainAll(columns.keySet());
    for (String name : targets.keySet()) {
      String heading = csv.heading(Objects.requireNonNull(columns.get(name)));
      if (!heading.equals(name) && CsvTable.isCoordinate(heading)) {
        csv.warn(
            "the column '%1$s' fills the %3$s %2$s, since case is ignored; if it is a coordinate, remove it, and otherwise call it %2$s"
                .formatted(
                    heading,
                    name,
                    targets.get(name) instanceof Expression.Slot ? "species" : "parameter"));
      }
    }
  }

  /** Adds the patches that no edge names, unless they seem to be misspelt. */
  void addNodes(EdgeList edges) {
    NodeNames nodes = edges.nodes();
    List<String> linked = nodes.names();
    Set<String> unlisted = new LinkedHashSet<>(linked);
    Map<String, CsvTable.Row> added = new LinkedHashMap<>();
    csv.forEach(
        row -> {
          String name = row.text(columns.get("patch"));
          if (edges.isMissing(row, columns.get("patch"))) {
            return;
          }
          int node = nodes.find(name, row);
          if (node >= 0) {
            unlisted.remove(linked.get(node));
          } else if (!EdgeList.isTotal(name) && hasValues(row)) {
            added.put(name, row);
          }
        });
    boolean named = linked.stream().noneMatch(edges::isIndexOnGraph) && !linked.isEmpty();
    boolean search = (long) added.size() * unlisted.size() <= COMPARISONS;
    added.forEach(
        (name, row) -> {
          Optional<String> meant =
              search ? NameSuggestions.nearest(name, unlisted) : Optional.empty();
          if (meant.isPresent() && isMisspelling(name, meant.get())) {
            row.reject(NameSuggestions.unknown("patch", name, List.of(meant.get())));
          }
          if (!(named && edges.isIndexOnGraph(name))) {
            nodes.add(name, row);
          }
        });
  }

  private boolean hasValues(CsvTable.Row row) {
    return targets.isEmpty()
        || targets.keySet().stream().anyMatch(name -> !row.text(columns.get(name)).isEmpty());
  }

  private static boolean isMisspelling(String name, String known) {
    boolean sameNumber = name.replaceAll("\\D", "").equals(known.replaceAll("\\D", ""));
    return sameNumber && NameSuggestions.distance(name, known) <= Math.min(2, name.length() / 3);
  }

  /** The table's values. A graph comes with the edges that it was made from. */
  List<InitialState.Column> read(Space space, Optional<EdgeList> edges) {
    boolean layered = columns.containsKey("layer") && !targets.containsKey("layer");
    RowPatchLookup rows = new RowPatchLookup(csv, columns, layered, space);
    Map<String, InitialState.Column> values = new LinkedHashMap<>();
    targets.forEach(
        (name, target) -> {
          double[] column = new double[space.patches()];
          Arrays.fill(column, Double.NaN);
          values.put(name, new InitialState.Column(target, column));
        });
    BitSet seen = new BitSet();
    csv.forEach(
        row -> {
          int patch = edges.isPresent() ? rows.onGraph(row, edges.get()) : rows.onLattice(row);
          if (patch >= 0 && seen.get(patch)) {
            row.reject("patch " + space.name(patch) + " already has a row");
          } else if (patch >= 0) {
            seen.set(patch);
            values.forEach((name, column) -> column.values()[patch] = value(row, name, column));
          }
        });
    if (seen.isEmpty()) {
      csv.warn("has no rows below its header, so it changes no patch");
    } else if (targets.isEmpty() && edges.isEmpty()) {
      csv.warn("has no column for a species or parameter, so it changes no patch");
    }
    return List.copyOf(values.values());
  }

  private double value(CsvTable.Row row, String name, InitialState.Column column) {
    double value = row.number(columns.get(name));
    Range range = context.counts();
    if (column.target() instanceof Expression.Slot && !Double.isNaN(value) && !range.holds(value)) {
      row.reject(name + ": " + range.complaint(value));
    }
    return value;
  }
}
