package dev.patchwork.scenario.landscape;

import dev.patchwork.files.graph.GraphFile;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableFile;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.space.Coordinates;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.input.ColumnMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads {@code space.table}: where the patches lie, and the counts and parameters that differ
 * between them.
 */
public final class PatchTable {

  private final Table csv;
  private final TableTargets targets;
  private final TableColumns meaning;
  private final Map<String, Integer> columns;
  private final List<String> filled;

  /** Whether its rows give the order of the patches. A plain table leaves that to the edges. */
  private final boolean ordering;

  /** Whether its rows are the nodes, one after the other. */
  private boolean positional;

  /** What it says of each patch. */
  public record Contents(
      List<InitialState.Column> values, Optional<Coordinates> coordinates, List<String> labels) {
    public static final Contents NONE = new Contents(List.of(), Optional.empty(), List.of());
  }

  private PatchTable(Table csv, ColumnMap map, TableTargets targets, TableColumns meaning) {
    this.csv = csv;
    this.targets = targets;
    this.meaning = meaning;
    columns = meaning.byName();
    filled = targets.byName().keySet().stream().filter(columns::containsKey).toList();
    ordering = map.present() || hasCoordinates();
  }

  /**
   * {@code kind} is the value of {@code space.lattice}. With {@code anyRows}, rows need not name
   * their patches.
   */
  public static PatchTable open(
      TableFile file, ColumnMap map, TableTargets targets, String kind, boolean anyRows) {
    TableColumns.Use use =
        kind.equals("points")
            ? TableColumns.Use.POINTS
            : kind.equals("graph") ? TableColumns.Use.GRAPH : TableColumns.Use.GRID;
    Predicate<List<String>> isHeader =
        cells ->
            use == TableColumns.Use.POINTS
                ? TableColumns.hasCoordinates(cells)
                : cells.contains("patch")
                    || cells.containsAll(List.of("row", "column"))
                    || (anyRows
                        && (TableColumns.hasCoordinates(cells)
                            || targets.byName().keySet().stream()
                                .anyMatch(name -> cells.contains(name.toLowerCase(Locale.ROOT)))));
    Table csv =
        map.present()
            ? map.open(file)
            : file.find(isHeader)
                .orElseThrow(
                    () ->
                        file.noHeader(
                            use == TableColumns.Use.POINTS
                                ? "x and y, or longitude and latitude"
                                : "the column patch, or row and column",
                            "; other headings go in " + map.key()));
    PatchTable table =
        new PatchTable(csv, map, targets, TableColumns.of(csv, map, targets, use, false));
    if (use != TableColumns.Use.POINTS
        && !anyRows
        && !table.namesPatches()
        && !table.columns.keySet().containsAll(List.of("row", "column"))) {
      throw map.block().fatal("needs patch, or row and column, to tell which patch a row is about");
    }
    return table;
  }

  /**
   * The attributes of a graph file's nodes, if it has coordinates or {@code space.columns} names
   * any.
   */
  public static Optional<PatchTable> ofNodes(GraphFile graph, ColumnMap map, TableTargets targets) {
    return graph
        .nodes()
        .map(
            csv -> {
              TableColumns meaning =
                  TableColumns.of(csv, map, targets, TableColumns.Use.GRAPH, true);
              boolean degrees =
                  graph.degrees()
                      && !meaning.map().isEmpty()
                      && !meaning.geographic()
                      && meaning
                          .map()
                          .equals(
                              Stream.of("x", "y").map(axis -> csv.remark(axis, Map.of())).toList());
              if (degrees) {
                csv.at().remark("x and y are degrees, as its crs says, so distances are in km");
              }
              return new PatchTable(
                  csv,
                  map,
                  targets,
                  degrees ? new TableColumns(meaning.byName(), meaning.map(), true) : meaning);
            })
        .filter(table -> table.ordering);
  }

  public boolean hasCoordinates() {
    return !meaning.map().isEmpty();
  }

  public boolean isGeographic() {
    return meaning.geographic();
  }

  boolean namesPatches() {
    return columns.containsKey("patch");
  }

  public int rows() {
    return (int) csv.rows().count();
  }

  /**
   * The column in which a row lacks a needed value, or −1. An empty cell keeps the common value, if
   * there is one.
   */
  int gap(TableRow row) {
    for (int column : meaning.map()) {
      if (row.lacksValue(column)) {
        return column;
      }
    }
    for (String name : filled) {
      int column = Objects.requireNonNull(columns.get(name));
      if (row.text(column).isEmpty()
          ? targets.undefined().contains(name)
          : row.lacksValue(column)) {
        return column;
      }
    }
    return positional && namesPatches() && row.isMissing(columns.get("patch"))
        ? Objects.requireNonNull(columns.get("patch"))
        : -1;
  }

  /**
   * A graph comes with the nodes that it was made from. Of the space, only its patches are looked
   * at.
   */
  public Contents read(Space space, Optional<GraphNodes> nodes, IncompleteRows incomplete) {
    RowPatchLookup rows =
        new RowPatchLookup(
            csv, columns, columns.containsKey("layer") && !filled.contains("layer"), space);
    List<Integer> read =
        Stream.concat(filled.stream().map(columns::get), meaning.map().stream()).toList();
    double[][] values = new double[read.size()][space.patches()];
    Stream.of(values).forEach(column -> Arrays.fill(column, Double.NaN));
    Integer named = csv.remark("name", columns);
    // Without other names, R's row names serve.
    Integer label = named != null || namesPatches() ? named : csv.remark("", columns);
    String[] labels = new String[label == null ? 0 : space.patches()];
    Arrays.fill(labels, "");
    BitSet seen = new BitSet();
    int[] node = {0};
    csv.forEach(
        row -> {
          int own = node[0]++;
          if (positional) {
            row.refuseSum(columns.getOrDefault("patch", Objects.requireNonNullElse(named, 0)));
          }
          if (gap(row) >= 0) {
            incomplete.note(row, csv, gap(row));
            return;
          }
          int patch =
              nodes.isEmpty()
                  ? rows.onLattice(row)
                  : positional ? nodes.get().patch(own) : rows.onGraph(row, nodes.get());
          if (patch >= 0 && seen.get(patch)) {
            row.at().reject("patch " + space.name(patch) + " already has a row");
          } else if (patch >= 0) {
            seen.set(patch);
            for (int i = 0; i < values.length; i++) {
              values[i][patch] = value(row, i, read.get(i));
            }
            if (label != null) {
              labels[patch] = row.text(label);
            }
          }
        });
    incomplete.finish("row");
    checkCover(space, seen, nodes.isPresent());
    for (int i = 0; i < values.length; i++) {
      String heading = csv.heading(read.get(i));
      csv.missing()
          .doubt(values[i], "space.missing")
          .ifPresent(code -> csv.at().doubt(heading + ": " + code));
    }
    for (int i = 0; i < filled.size() && !seen.isEmpty(); i++) {
      if (DoubleStream.of(values[i]).allMatch(Double::isNaN)) {
        csv.at().warn("the column " + filled.get(i) + " is empty, so it changes no patch");
      }
    }
    return new Contents(
        IntStream.range(0, filled.size())
            .mapToObj(
                i ->
                    new InitialState.Column(
                        Objects.requireNonNull(targets.byName().get(filled.get(i))), values[i]))
            .toList(),
        hasCoordinates()
            ? Optional.of(
                new Coordinates(
                    values[filled.size()], values[filled.size() + 1], meaning.geographic()))
            : Optional.empty(),
        List.of(labels));
  }

  private void checkCover(Space space, BitSet seen, boolean graph) {
    int absent = seen.nextClearBit(0);
    Optional<String> needed = filled.stream().filter(targets.undefined()::contains).findFirst();
    if (absent < space.patches() && (needed.isPresent() || hasCoordinates())) {
      throw csv.at()
          .fatal(
              "has no row for patch "
                  + space.name(absent)
                  + ", which so has no "
                  + needed
                      .map(name -> name + "; add one, or give all patches a value in parameters")
                      .orElse("coordinates"));
    }
    if (seen.isEmpty()) {
      csv.at().warn("has no rows below its header, so it changes no patch");
    } else if (filled.isEmpty() && !graph) {
      csv.at().warn("has no column for a species or parameter, so it changes no patch");
    }
  }

  private double value(TableRow row, int place, int column) {
    double value = row.number(column);
    if (place < filled.size() && targets.isSpecies(filled.get(place)) && !Double.isNaN(value)) {
      targets
          .countProblem()
          .apply(value)
          .ifPresent(problem -> row.at().reject(filled.get(place) + ": " + problem));
    } else if (place >= filled.size()
        && meaning.geographic()
        && Math.abs(value) > (place == filled.size() ? 360 : 90)) {
      throw row.at()
          .fatal(
              csv.heading(column)
                  + ": "
                  + row.text(column)
                  + " is no "
                  + (place == filled.size() ? "longitude" : "latitude")
                  + " in degrees; plane coordinates are x and y in space.columns");
    }
    return value;
  }

  /** Whether a row gives more than a name, if the table can. */
  boolean hasValues(TableRow row) {
    return filled.isEmpty()
        || hasCoordinates()
        || filled.stream().anyMatch(name -> !row.text(columns.get(name)).isEmpty());
  }

  /** Makes each row a node. Without a column patch they take the given names, or else numbers. */
  public void addRowsAsNodes(GraphNodes nodes, List<String> given) {
    positional = true;
    nodes().addAll(nodes, given);
  }

  /** Adds the patches that no link names, unless they seem to be misspelt. */
  public void addNodes(GraphNodes graph) {
    if (!positional) {
      nodes().addUnlinked(graph, ordering);
    }
  }

  TableNodes nodes() {
    return new TableNodes(this, csv, columns.get("patch"));
  }
}
