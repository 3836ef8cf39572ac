package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Graph;
import dev.patchwork.model.Initial;
import dev.patchwork.model.Space;
import dev.patchwork.scenario.Requirement.Range;
import dev.patchwork.scenario.input.Csv;
import dev.patchwork.scenario.input.Decimals;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.Problems;
import dev.patchwork.scenario.input.Spelling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads {@code space.table}: the counts and parameters that differ by patch. */
final class PatchTable {
  private static final List<String> PLACES = List.of("patch", "row", "column", "layer");

  /** Past this many comparisons, new nodes are not searched for misspellings. */
  private static final long COMPARISONS = 1_000_000;

  private final Csv csv;
  private final Context context;
  private final Map<String, Integer> columns;
  private final Map<String, Expression> targets;

  PatchTable(InputFile file, Context context, Problems problems) {
    this.context = context;
    List<List<String>> keys = List.of(List.of("patch"), List.of("row", "column"));
    csv = Csv.open(file, problems, keys, "the column patch, or row and column");
    targets = context.scope().assignable();
    targets.keySet().removeAll(List.of("patch", "row", "column"));
    Set<String> known = new LinkedHashSet<>(PLACES);
    known.addAll(targets.keySet());
    columns = csv.columns(known);
    targets.keySet().retainAll(columns.keySet());
  }

  /** Adds the patches that no edge names, unless they seem to be misspelt. */
  void addNodes(EdgeList edges) {
    Set<String> unlisted = new LinkedHashSet<>(edges.names());
    Map<String, Csv.Row> added = new LinkedHashMap<>();
    csv.forEach(
        row -> {
          String name = row.text(columns.get("patch"));
          unlisted.remove(name);
          if (!name.isEmpty()
              && !edges.names().contains(name)
              && !EdgeList.isTotal(name)
              && hasValues(row)) {
            added.put(name, row);
          }
        });
    boolean named = edges.names().stream().noneMatch(EdgeList::isIndex) && !edges.names().isEmpty();
    boolean search = (long) added.size() * unlisted.size() <= COMPARISONS;
    added.forEach(
        (name, row) -> {
          Optional<String> meant = search ? Spelling.nearest(name, unlisted) : Optional.empty();
          if (meant.isPresent() && isMisspelling(name, meant.get())) {
            row.reject(Spelling.unknown("patch", name, List.of(meant.get())));
          }
          if (!(named && EdgeList.isIndex(name))) {
            edges.node(name);
          }
        });
  }

  private boolean hasValues(Csv.Row row) {
    return targets.isEmpty()
        || targets.keySet().stream().anyMatch(name -> !row.text(columns.get(name)).isEmpty());
  }

  private static boolean isMisspelling(String name, String known) {
    boolean sameNumber = name.replaceAll("\\D", "").equals(known.replaceAll("\\D", ""));
    return sameNumber && Spelling.distance(name, known) <= Math.min(2, name.length() / 3);
  }

  List<Initial.Column> read(Space space) {
    Map<String, Integer> names = new LinkedHashMap<>();
    if (space instanceof Graph graph) {
      graph.names().forEach(name -> names.put(name, names.size()));
    }
    Map<String, Initial.Column> values = new LinkedHashMap<>();
    targets.forEach(
        (name, target) -> {
          double[] column = new double[space.patches()];
          Arrays.fill(column, Double.NaN);
          values.put(name, new Initial.Column(target, column));
        });
    BitSet seen = new BitSet();
    csv.forEach(
        row -> {
          int patch = patch(row, space, names);
          if (patch >= 0 && seen.get(patch)) {
            row.reject("patch " + space.name(patch) + " already has a row");
          } else if (patch >= 0) {
            seen.set(patch);
            values.forEach((name, column) -> column.values()[patch] = value(row, name, column));
          }
        });
    return List.copyOf(values.values());
  }

  private double value(Csv.Row row, String name, Initial.Column column) {
    double value = row.number(columns.get(name));
    Range range = Range.ofCounts(context.method());
    if (column.target() instanceof Expression.Slot && !Double.isNaN(value) && !range.holds(value)) {
      row.reject(name + ": " + range.complaint(value));
    }
    return value;
  }

  /** The patch that a row is about, or −1 after noting why there is none. */
  private int patch(Csv.Row row, Space space, Map<String, Integer> names) {
    String name = row.text(columns.get("patch"));
    if (names.containsKey(name)) {
      return names.get(name);
    }
    if (space instanceof Graph && columns.containsKey("patch")) {
      if (!EdgeList.isIndex(name) || EdgeList.isIndex(space.name(0))) {
        row.reject(Spelling.unknown("patch", name, names.keySet()));
        return -1;
      }
      return index(row, "patch", space.patches());
    }
    int patch = columns.containsKey("patch") ? index(row, "patch", space.patches()) : -1;
    if (!columns.containsKey("row") && !columns.containsKey("column")) {
      return patch;
    }
    int placed = placed(row, space);
    if (patch >= 0 && placed >= 0 && patch != placed) {
      row.reject("its row and column are those of patch " + placed + ", not " + patch);
    }
    return placed;
  }

  private int placed(Csv.Row row, Space space) {
    int last = space.patches() - 1;
    int rows = space.row(last) + 1;
    int width = space.column(last) + 1;
    int layers = space.layer(last) + 1;
    boolean layered = columns.containsKey("layer") && !targets.containsKey("layer");
    int layer = layered || layers > 1 ? index(row, "layer", layers) : 0;
    int down = index(row, "row", rows);
    int across = index(row, "column", width);
    return layer < 0 || down < 0 || across < 0 ? -1 : (layer * rows + down) * width + across;
  }

  private int index(Csv.Row row, String column, int size) {
    String text = row.text(columns.get(column));
    double index = Decimals.parse(text.replaceFirst(",0{1,2}$", ""));
    if (index >= 0 && index < size && index == Math.rint(index)) {
      return (int) index;
    }
    row.reject(
        column + ": must be a whole number from 0 to " + (size - 1) + ", not '" + text + "'");
    return -1;
  }
}
