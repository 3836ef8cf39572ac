package dev.patchwork.scenario.landscape;

import dev.patchwork.files.Decimals;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.Space;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds the patch that a row of {@code space.table} is about, or −1 after noting why none is. */
final class RowPatchLookup {
  private final Table csv;
  private final Map<String, Integer> columns;
  private final boolean layered;
  private final Space space;

  /** With {@code layered}, the column {@code layer} is a place and not a parameter. */
  RowPatchLookup(Table csv, Map<String, Integer> columns, boolean layered, Space space) {
    this.csv = csv;
    this.columns = columns;
    this.layered = layered;
    this.space = space;
  }

  int onLattice(TableRow row) {
    int patch = columns.containsKey("patch") ? index(row, "patch", space.patches()) : -1;
    if (!columns.containsKey("row") && !columns.containsKey("column")) {
      return patch;
    }
    int placed = placed(row);
    if (patch >= 0 && placed >= 0 && patch != placed) {
      row.at().reject("its row and column are those of patch " + placed + ", not " + patch);
    }
    return placed;
  }

  int onGraph(TableRow row, GraphNodes nodes) {
    if (!columns.containsKey("patch")) {
      return checked(row, onLattice(row), nodes);
    }
    String name = row.text(columns.get("patch"));
    if (row.isMissing(columns.get("patch"))) {
      row.at()
          .reject(
              "patch: is missing" + (name.isEmpty() ? "" : "; " + GraphNodes.quoteAdvice(name)));
      return -1;
    }
    int patch = nodes.patch(nodes.names.find(name, row));
    if (patch >= 0) {
      int named = named(row, "name", nodes);
      if (named >= 0 && named != patch && nodes.isIndexOnGraph(name)) {
        disagree(row, patch, "name");
      }
      return patch;
    }
    if (!nodes.isIndexOnGraph(name) || GraphNodes.isIndex(space.name(0))) {
      List<String> names = IntStream.range(0, space.patches()).mapToObj(space::name).toList();
      row.at().reject(NameSuggestions.unknown("patch", name, names));
      return -1;
    }
    return checked(row, index(row, "patch", space.patches()), nodes);
  }

  /** A graph's patches are numbered by its edge list, which a table's author may not expect. */
  private int checked(TableRow row, int patch, GraphNodes nodes) {
    if (patch < 0 || space.name(patch).equals(Integer.toString(patch))) {
      return patch;
    }
    boolean confirmed = false;
    for (String column : List.of("name", "label")) {
      int named = named(row, column, nodes);
      confirmed |= named == patch;
      if (named >= 0 && !confirmed) {
        disagree(row, patch, column);
        return -1;
      }
    }
    if (!confirmed) {
      row.at()
          .warnOnce(
              "number",
              "patch %d is taken as the node '%s', counting from 0 in the order of space.edges;"
                      .formatted(patch, space.name(patch))
                  + " write the nodes' names in the column patch to be sure");
    }
    return patch;
  }

  private int named(TableRow row, String column, GraphNodes nodes) {
    return nodes.patch(nodes.names.peek(row.text(csv.remark(column, columns)), row));
  }

  private void disagree(TableRow row, int patch, String column) {
    row.at()
        .reject(
            "its number picks the node '%s', but its %s is the node '%s';"
                    .formatted(space.name(patch), column, row.text(csv.remark(column, columns)))
                + " write the nodes' names in the column patch, and drop the column "
                + column);
  }

  private int placed(TableRow row) {
    Lattice grid =
        space.grid().orElse(new Lattice(Lattice.Shape.SQUARE, 1, space.patches(), 1, false));
    int layer = layered || grid.layers() > 1 ? index(row, "layer", grid.layers()) : 0;
    int down = index(row, "row", grid.rows());
    int across = index(row, "column", grid.columns());
    if (layer < 0 || down < 0 || across < 0) {
      return -1;
    }
    int patch = space.patchIn(grid.cell(layer, down, across));
    if (patch < 0) {
      row.at()
          .reject(
              "the raster has no data in row "
                  + down
                  + " and column "
                  + across
                  + ", which count from 0 at the top left");
    }
    return patch;
  }

  private int index(TableRow row, String column, int size) {
    String text = row.text(columns.get(column));
    double index = Decimals.parse(text.replaceFirst(",0{1,2}$", ""));
    if (index >= 0 && index < size && index == Math.rint(index)) {
      return (int) index;
    }
    row.at()
        .reject(
            column + ": must be a whole number from 0 to " + (size - 1) + ", not '" + text + "'");
    return -1;
  }
}
