package dev.patchwork.scenario.landscape;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.model.space.LinkWeights;
import dev.patchwork.model.space.Links;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads {@code space.matrix}: a square table of weights or distances, whose rows are the sources.
 */
public final class MatrixFile {
  private final Table grid;
  private final ConfigNode space;
  private final MatrixShape shape;
  private final boolean distances;

  /** The rows' names, or none; and for each column, the row of the same patch. */
  private final List<String> names;

  private final int[] rowOf;

  /** {@code listed} is the number of rows in {@code space.table}, or 0. */
  public MatrixFile(InputFile file, ConfigNode space, int listed) {
    this.space = space;
    distances =
        space
            .get("matrix-holds")
            .choice("weight", List.of("weight", "distance"))
            .equals("distance");
    if (!file.isWorkbook() && file.text().regionMatches(true, 0, "%%MatrixMarket", 0, 14)) {
      throw space.get("matrix").fatal("is a Matrix Market file, which goes in space.edges");
    }
    grid = space.table(file).bare();
    List<TableRow> all = grid.grid();
    List<TableRow> lines =
        all.stream()
            .dropWhile(
                line ->
                    line.isTitle() && !MatrixShape.isBlank(line.cells().get(0)) && all.size() > 2)
            .toList();
    if (lines.isEmpty()) {
      throw space.get("matrix").fatal("the file has no numbers");
    }
    lines.get(lines.size() - 1).refuseSum(0);
    shape = MatrixShape.of(lines, space.get("matrix-names"), listed);
    int widest =
        shape.rows().stream().mapToInt(line -> line.cells().size() - shape.cell(0)).max().orElse(0);
    int columns = shape.header().isEmpty() ? widest : Math.max(widest, shape.header().size());
    if (shape.size() == 0
        || columns > shape.size()
        || columns < shape.size() - (shape.header().isEmpty() ? 1 : 0)
        || (!shape.header().isEmpty() && shape.header().size() != columns)) {
      throw lines
          .get(0)
          .at()
          .fatal(
              "a matrix must be square, but this has "
                  + shape.size()
                  + " rows and "
                  + columns
                  + " columns; a list of links goes in space.edges");
    }
    names =
        (shape.named()
                ? shape.rows().stream().map(line -> line.cells().get(0))
                : shape.header().stream())
            .map(GraphNodes::plain)
            .toList();

    rowOf = IntStream.range(0, shape.size()).toArray();
    if (shape.named() && !shape.header().isEmpty()) {
      matchHeader(lines.get(0));
    }
  }

  /** Columns may come in another order than the rows, or with the names that R makes of them. */
  private void matchHeader(TableRow line) {
    Set<String> own = new HashSet<>(names);
    List<String> header =
        shape.header().stream()
            .map(GraphNodes::plain)
            .map(
                name ->
                    !own.contains(name) && name.startsWith("X") && own.contains(name.substring(1))
                        ? name.substring(1)
                        : name)
            .toList();
    if (new HashSet<>(header).equals(own)) {
      Map<String, Integer> rows = new HashMap<>();
      IntStream.range(0, names.size()).forEach(row -> rows.put(names.get(row), row));
      Arrays.setAll(rowOf, column -> rows.getOrDefault(header.get(column), 0));
      return;
    }
    for (int i = 0;
        i < header.size()
            && !(MatrixShape.isCount(header)
                && (header.get(0).startsWith("V") || !Cells.isNumber(names.get(0))));
        i++) {
      String mangled = names.get(i).replaceAll("[^\\p{L}\\d_]", ".");
      if (Stream.of(names.get(i), mangled, "X" + mangled)
          .noneMatch(header.get(i)::equalsIgnoreCase)) {
        throw line.at()
            .fatal(
                "column "
                    + (i + 1)
                    + " is '"
                    + header.get(i)
                    + "' but its row is '"
                    + names.get(i)
                    + "'; rows and columns must name the same patches"
                    + (Cells.isNumber(header.get(i))
                        ? ". If these are entries, set space.matrix-names = false"
                        : ""));
      }
    }
  }

  /**
   * Names the nodes, from the table's rows where the matrix has no names of its own, and reads the
   * links.
   */
  public EdgeList read(GraphNodes nodes, Optional<PatchTable> table) {
    boolean onlyCounts =
        MatrixShape.isCount(names) && table.isPresent() && !table.get().nodes().hasPatch(names);
    nodes.keepOrder();
    if (table.isPresent()
        && !names.isEmpty()
        && !MatrixShape.isCount(names)
        && !table.get().namesPatches()) {
      table
          .get()
          .nodes()
          .columnWith(names)
          .ifPresent(
              heading -> {
                throw space
                    .get("table")
                    .fatal(
                        "has the matrix's names in its column '"
                            + heading
                            + "'; say so with space.columns.patch = \""
                            + heading
                            + "\"");
              });
    }
    if (table.isPresent() && (names.isEmpty() || onlyCounts || !table.get().namesPatches())) {
      if (table.get().rows() != shape.size()) {
        throw space
            .get("matrix")
            .fatal(
                "has "
                    + shape.size()
                    + " rows, which stand for the rows of space.table in their order, but that has "
                    + table.get().rows()
                    + "; if numbers are taken wrongly for names or entries, set space.matrix-names");
      }
      table.get().addRowsAsNodes(nodes, table.get().namesPatches() ? List.of() : names);
    } else {
      addOwnNodes(nodes);
    }
    EdgeList edges = new EdgeList(List.of(distances ? Links.DISTANCE : Links.WEIGHT), grid.at());
    double[][] entries = entries();
    for (int from = 0; from < entries.length; from++) {
      for (int to = 0; to < entries.length; to++) {
        double entry = entries[from][to];
        if (from != to && (distances ? entry < Double.POSITIVE_INFINITY : entry > 0)) {
          edges.add(from, to, false, 0, entry);
        }
        if (from != to && distances && entry == 0) {
          space
              .get("matrix")
              .warn("has distances of 0 off the diagonal, which are links; write Inf for no link");
        }
      }
    }
    if (!space.get("matrix-holds").present() && looksLikeDistances(entries)) {
      space
          .get("matrix")
          .warn(
              "is read as weights, but looks like distances; set space.matrix-holds to distance or weight");
    }
    return edges;
  }

  private void addOwnNodes(GraphNodes nodes) {
    for (int i = 0; i < shape.size(); i++) {
      TableRow row = shape.rows().get(i);
      String name = names.isEmpty() ? Integer.toString(i) : names.get(i);
      if (name.isEmpty() || nodes.names.add(name, row) < i) {
        throw row.at()
            .fatal(
                name.isEmpty() ? "has a row without a name" : "'" + name + "' already has a row");
      }
    }
  }

  /** By source and target. A triangle alone stands for a symmetric matrix. */
  private double[][] entries() {
    int size = shape.size();
    boolean above = false;
    boolean below = false;
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        boolean given = !MatrixShape.isBlank(shape.entry(row, column));
        above |= given && rowOf[column] > row;
        below |= given && rowOf[column] < row;
      }
    }
    double[][] entries = new double[size][size];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        int to = rowOf[column];
        if (to != row && (above == below || to > row == above)) {
          entries[row][to] = number(row, column);
          entries[to][row] = above == below ? entries[to][row] : entries[row][to];
        }
      }
    }
    grid.finish();
    // Without names, a triangle that lacks its diagonal has lost its empty row, and looks like a
    // smaller one.
    if (above != below
        && (distances || names.isEmpty())
        && IntStream.range(0, size)
            .anyMatch(
                i -> Cells.isNumber(shape.entry(i, i)) && Cells.number(shape.entry(i, i)) != 0)) {
      shape
          .rows()
          .get(0)
          .at()
          .doubt(
              "a triangle of "
                  + (distances ? "distances" : "weights without names")
                  + " needs its diagonal, as zeros, and a row for every patch; in R, write as.matrix(d)");
    }
    if (above != below && !distances) {
      space
          .get("matrix")
          .warn(
              "has only one triangle, so each entry links both ways; write 0 where there is no link");
    }
    return entries;
  }

  private double number(int row, int column) {
    TableRow line = shape.rows().get(row);
    String entry = shape.entry(row, column);
    if (distances && MatrixShape.isInfinite(entry)) {
      return Double.POSITIVE_INFINITY;
    }
    if (MatrixShape.isBlank(entry)) {
      throw line.at()
          .fatal(
              "cell "
                  + (shape.cell(column) + 1)
                  + ": has no value; write "
                  + (distances ? "Inf" : "0")
                  + " where there is no link"
                  + (row == 0 ? ", or set space.matrix-names = true if this line has names" : ""));
    }
    double value = line.entry(shape.cell(column));
    if (value < 0 || value > LinkWeights.LARGEST) {
      throw line.at()
          .fatal(
              "cell "
                  + (shape.cell(column) + 1)
                  + ": must be from 0 to "
                  + NumberText.exact(LinkWeights.LARGEST)
                  + ", not "
                  + entry);
    }
    return value;
  }

  /**
   * Symmetric, with varied entries that keep the triangle inequality. The first rows are enough to
   * tell.
   */
  private static boolean looksLikeDistances(double[][] entries) {
    int size = Math.min(entries.length, 30);
    Set<Double> values = new HashSet<>();
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < a; b++) {
        values.add(entries[a][b]);
        for (int via = 0; via < size; via++) {
          if (entries[a][b] != entries[b][a]
              || entries[a][b] == 0
              || (via != a
                  && via != b
                  && entries[a][b] > 1.02 * (entries[a][via] + entries[via][b]))) {
            return false;
          }
        }
      }
    }
    return size > 3 && values.size() > 3 && Collections.max(values) > 2 * Collections.min(values);
  }
}
