package dev.patchwork.scenario.landscape;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.graph.GraphFile;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.TableFile;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.model.space.LinkWeights;
import dev.patchwork.model.space.Links;
import dev.patchwork.scenario.input.ColumnMap;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Reads {@code space.edges}. */
public final class EdgeFile {
  private final GraphNodes nodes;
  private final IncompleteRows incomplete;
  private final EdgeTable table;
  private final EdgeList edges;
  private final boolean directed;

  /** The column that says for each row whether it is directed, unless the scenario does. */
  private final @Nullable Integer type;

  private final Optional<GraphFile> graph;

  /** The values of each column but the weight, among which a code for a missing one may hide. */
  private final Map<String, DoubleStream.Builder> seen = new TreeMap<>();

  /** {@code wanted} tells the columns that a formula names. */
  public EdgeFile(
      InputFile file,
      ConfigNode space,
      GraphNodes nodes,
      IncompleteRows incomplete,
      Predicate<String> wanted) {
    this.nodes = nodes;
    this.incomplete = incomplete;
    ColumnMap map = new ColumnMap(space.get("edge-columns"));
    TableFile source = space.table(file);
    graph = GraphFile.read(source);
    boolean given = space.get("directed").present();
    directed =
        given
            ? space.get("directed").flag()
            : graph.isEmpty() && GraphFile.declaresDirected(source);
    if (directed && !given) {
      source.start().remark("its links are directed, as it says");
    }
    graph
        .flatMap(GraphFile::nodes)
        .ifPresent(listed -> listed.forEach(row -> nodes.names.add(row.text(0), row)));
    table =
        graph.isPresent()
            ? EdgeTable.ofAttributes(graph.get().edges(), map, wanted)
            : EdgeTable.open(source, map, wanted);
    type =
        given
            ? null
            : table
                .csv()
                .remark(
                    table.csv().header().contains(GraphFile.DIRECTION)
                        ? GraphFile.DIRECTION
                        : "type",
                    table.columns());
    edges =
        new EdgeList(
            table.columns().keySet().stream()
                .filter(name -> !name.equals("from") && !name.equals("to"))
                .sorted()
                .toList(),
            source.start());
    table.csv().forEach(this::read);
    incomplete.finish("row");
    seen.forEach(
        (name, values) ->
            table
                .csv()
                .missing()
                .doubt(values.build().toArray(), "space.missing")
                .ifPresent(doubt -> table.csv().at().doubt(name + ": " + doubt)));
    if (nodes.names.size() == 0) {
      table.csv().at().warn("has no rows below its header, so no patch is linked");
    }
  }

  public EdgeList edges() {
    return edges;
  }

  /** Present for a format that names its nodes and edges itself. */
  public Optional<GraphFile> graph() {
    return graph;
  }

  private void read(TableRow row) {
    Integer from = table.columns().get("from");
    Integer to = table.columns().get("to");
    boolean source = !row.isMissing(from);
    boolean target = !row.isMissing(to);
    if (source && target) {
      int first = nodes.names.add(name(row, from), row);
      int known = nodes.names.size();
      int second = nodes.names.add(name(row, to), row);
      if (second == known && Cells.meansMissing(row.text(to))) {
        row.at()
            .warnOnce(
                "named",
                "'"
                    + row.text(to)
                    + "' is taken as a node's name; if it stands for no node, leave the cell empty");
      }
      edge(row, first, second);
    } else if (source && row.isMissing(table.columns().get(Links.WEIGHT))) {
      lone(row, name(row, from), row.text(to));
    } else if (incomplete.skips()) {
      incomplete.note(row, table.csv(), Objects.requireNonNull(source ? to : from));
    } else {
      String word = row.text(source ? to : from);
      row.at()
          .reject(
              "an edge needs both from and to"
                  + (word.isEmpty() ? "" : "; " + GraphNodes.quoteAdvice(word)));
    }
  }

  private String name(TableRow row, @Nullable Integer column) {
    return table.plainNumbers() ? GraphNodes.plain(row.text(column)) : row.text(column);
  }

  /** A row with only {@code from} is a node without edges, unless it looks like a footnote. */
  private void lone(TableRow row, String name, String to) {
    if (to.isEmpty()
        && (row.followsBlankRow() || Cells.isTotal(name) || !name.matches("[\\p{L}\\p{N}_.-]+"))) {
      row.at().reject("'" + name + "' has no 'to'; delete a note, or link a lone node to itself");
      return;
    }
    nodes.names.add(name, row);
    if (!to.isEmpty()) {
      row.at()
          .warnOnce(
              "missing", "this row links '" + name + "' to nothing; " + GraphNodes.quoteAdvice(to));
    }
  }

  private void edge(TableRow row, int from, int to) {
    double[] numbers = new double[edges.columns().size()];
    boolean links = from != to;
    for (int i = 0; i < numbers.length; i++) {
      String name = edges.columns().get(i);
      int column = Objects.requireNonNull(table.columns().get(name));
      boolean weight = name.equals(Links.WEIGHT);
      if (weight && row.text(column).isEmpty()) {
        if (links) {
          row.at().warnOnce("weight", "an empty weight is taken as 1; write 1, or 0 for no link");
        }
        numbers[i] = 1;
      } else if (row.lacksValue(column)) {
        if (links) {
          incomplete.note(row, table.csv(), column);
        }
        return;
      } else {
        numbers[i] = row.number(column);
        if (!weight) {
          seen.computeIfAbsent(name, unused -> DoubleStream.builder()).add(numbers[i]);
        }
      }
      if ((weight || name.equals(Links.DISTANCE))
          && (numbers[i] < 0 || numbers[i] > LinkWeights.LARGEST)) {
        row.at()
            .reject(
                name
                    + ": must be from 0 to "
                    + NumberText.exact(LinkWeights.LARGEST)
                    + ", not "
                    + NumberText.exact(numbers[i]));
      }
      links &= !weight || numbers[i] > 0;
    }
    if (links) {
      edges.add(
          from,
          to,
          !directed && !row.text(type).equalsIgnoreCase("directed"),
          row.at().line(),
          numbers);
    }
  }
}
