package dev.patchwork.scenario.landscape;

import dev.patchwork.files.NameSuggestions;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableRow;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a graph's nodes from the rows of a {@link PatchTable}. */
final class TableNodes {
  /** Past this many comparisons, new nodes are not searched for misspellings. */
  private static final long COMPARISONS = 1_000_000;

  private final PatchTable table;
  private final Table csv;
  private final @Nullable Integer nameColumn;

  TableNodes(PatchTable table, Table csv, @Nullable Integer nameColumn) {
    this.table = table;
    this.csv = csv;
    this.nameColumn = nameColumn;
  }

  boolean hasPatch(List<String> all) {
    Set<String> absent = new HashSet<>(all);
    csv.forEach(row -> absent.remove(GraphNodes.plain(row.text(nameColumn))));
    return absent.isEmpty();
  }

  /** The heading of a column that holds all these names. */
  Optional<String> columnWith(List<String> all) {
    return IntStream.range(0, csv.header().size())
        .filter(
            column -> {
              Set<String> absent = new HashSet<>(all);
              csv.forEach(row -> absent.remove(row.text(column)));
              return absent.isEmpty();
            })
        .mapToObj(csv::heading)
        .findFirst();
  }

  /** See {@link PatchTable#addRowsAsNodes}. */
  void addAll(GraphNodes nodes, List<String> given) {

    nodes.keepOrder();
    int[] kept = {0};
    csv.forEach(
        row -> {
          int node = nodes.names.size();
          boolean whole = table.gap(row) < 0;
          // A row that is left out keeps its place, under a name that no file has.
          String name =
              !whole
                  ? "\0" + node
                  : table.namesPatches()
                      ? row.text(nameColumn)
                      : given.isEmpty() ? Integer.toString(kept[0]++) : given.get(node);

          if (nodes.names.add(name, row) < node) {
            throw row.at().fatal("patch " + name + " already has a row");
          }
          if (!whole) {
            nodes.leaveOut(node);
          }
        });
  }

  /**
   * See {@link PatchTable#addNodes}. With {@code ordering}, the rows give the order of the patches.
   */
  void addUnlinked(GraphNodes graph, boolean ordering) {

    NodeNames nodes = graph.names;
    List<String> linked = nodes.names();
    Set<String> unlisted = new LinkedHashSet<>(linked);
    Map<String, TableRow> added = new LinkedHashMap<>();
    csv.forEach(
        row -> {
          String name = row.text(nameColumn);
          if (row.isMissing(nameColumn)) {
            return;
          }
          int node = nodes.find(name, row);
          if (node >= 0) {
            unlisted.remove(linked.get(node));
          } else if (!Cells.isTotal(name) && table.hasValues(row)) {
            added.put(name, row);
          }
        });
    boolean named = linked.stream().noneMatch(graph::isIndexOnGraph) && !linked.isEmpty();
    boolean search = (long) added.size() * unlisted.size() <= COMPARISONS;
    added.forEach(
        (name, row) -> {
          Optional<String> meant =
              search ? NameSuggestions.nearest(name, unlisted) : Optional.empty();
          if (meant.isPresent() && isMisspelling(name, meant.get())) {
            row.at().reject(NameSuggestions.unknown("patch", name, List.of(meant.get())));
          }
          if (!(named && graph.isIndexOnGraph(name))) {
            nodes.add(name, row);
          }
        });
    csv.forEach(
        row -> {
          int node = row.isMissing(nameColumn) ? -1 : nodes.find(row.text(nameColumn), row);
          if (node >= 0 && table.gap(row) >= 0) {
            graph.leaveOut(node);
          } else if (node >= 0 && ordering) {
            graph.lead(node);
          }
        });
  }

  private static boolean isMisspelling(String name, String known) {
    boolean sameNumber = name.replaceAll("\\D", "").equals(known.replaceAll("\\D", ""));
    return sameNumber && NameSuggestions.distance(name, known) <= Math.min(2, name.length() / 3);
  }
}
