package dev.patchwork.scenario;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Graph;
import dev.patchwork.scenario.input.CsvTable;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputLimits;
import dev.patchwork.scenario.input.InputProblems;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A graph's nodes and links, as read from {@code space.edges}. */
final class EdgeList {
  private final NodeNames nodes;
  private final IntStream.Builder sources = IntStream.builder();
  private final IntStream.Builder targets = IntStream.builder();
  private final DoubleStream.Builder weights = DoubleStream.builder();
  private final boolean directed;
  private final boolean literal;
  private int[] patches = new int[0];

  /** With {@code literal}, as in run folders of format 1, every text is a name as it stands. */
  EdgeList(InputFile file, boolean directed, boolean literal, InputProblems problems) {
    this.directed = directed;
    this.literal = literal;
    nodes = new NodeNames(literal);
    CsvTable csv =
        CsvTable.open(file, problems, List.of(List.of("from", "to")), "the columns from and to");
    Map<String, Integer> columns =
        csv.columns(new LinkedHashSet<>(List.of("from", "to", "weight")));
    csv.forEach(row -> read(row, columns.get("from"), columns.get("to"), columns.get("weight")));
    if (nodes.size() == 0) {
      csv.warn("has no rows below its header, so no patch is linked");
    }
  }

  private void read(
      CsvTable.Row row, @Nullable Integer from, @Nullable Integer to, @Nullable Integer weight) {
    boolean source = !isMissing(row, from);
    boolean target = !isMissing(row, to);
    if (source && target) {
      int first = nodes.add(row.text(from), row);
      int known = nodes.size();
      int second = nodes.add(row.text(to), row);
      if (second == known && CsvTable.meansMissing(row.text(to))) {
        row.warnOnce(
            "named",
            "'"
                + row.text(to)
                + "' is taken as a node's name; if it stands for no node, leave the cell empty");
      }
      boolean empty = row.text(weight).isEmpty();
      if (empty && weight != null && first != second) {
        row.warnOnce("weight", "an empty weight is taken as 1; write 1, or 0 for no link");
      }
      edge(row, first, second, empty ? 1 : row.number(weight));
    } else if (source && isMissing(row, weight)) {
      lone(row, row.text(from), row.text(to));
    } else {
      String word = row.text(source ? to : from);
      row.reject(
          "an edge needs both from and to" + (word.isEmpty() ? "" : "; " + quoteAdvice(word)));
    }
  }

  /** A row with only {@code from} is a node without edges, unless it looks like a footnote. */
  private void lone(CsvTable.Row row, String name, String to) {
    if (to.isEmpty()
        && (row.followsBlankRow() || isTotal(name) || !name.matches("[\\p{L}\\p{N}_.-]+"))) {
      row.reject("'" + name + "' has no 'to'; delete a note, or link a lone node to itself");
      return;
    }
    nodes.add(name, row);
    if (!to.isEmpty()) {
      row.warnOnce("missing", "this row links '" + name + "' to nothing; " + quoteAdvice(to));
    }
  }

  static String quoteAdvice(String word) {
    return "a bare %1$s is a missing value, so write \"%1$s\" if it is a name".formatted(word);
  }

  boolean isMissing(CsvTable.Row row, @Nullable Integer column) {
    return literal ? row.text(column).isEmpty() : row.isMissing(column);
  }

  private void edge(CsvTable.Row row, int from, int to, double weight) {
    if (weight < 0 || weight > InputLimits.WEIGHT) {
      row.reject(
          "weight: must be from 0 to "
              + NumberText.exact(InputLimits.WEIGHT)
              + ", not "
              + NumberText.exact(weight));
    } else if (weight > 0 && from != to) {
      sources.add(from);
      targets.add(to);
      weights.add(weight);
      if (!directed) {
        sources.add(to);
        targets.add(from);
        weights.add(weight);
      }
    }
  }

  NodeNames nodes() {
    return nodes;
  }

  boolean literal() {
    return literal;
  }

  /** A node's patch once the {@link #graph} is made; −1 for −1. */
  int patch(int node) {
    return node < 0 ? -1 : patches[node];
  }

  /** Whether a table's cell could be a patch's number, such as 2 or 2.0. */
  boolean isIndexOnGraph(String cell) {
    return isIndex(literal ? cell : cell.replaceFirst("[.,]0{1,2}$", ""));
  }

  /** Patches are in order of appearance, or of value if every name is a whole number. */
  Graph graph() {
    List<String> written = nodes.names();
    Stream<Integer> order = IntStream.range(0, written.size()).boxed();
    if (written.stream().allMatch(EdgeList::isIndex)) {
      order = order.sorted(Comparator.comparingLong(node -> Long.parseLong(written.get(node))));
    }
    List<String> names = new ArrayList<>();
    patches = new int[written.size()];
    for (int node : order.toList()) {
      patches[node] = names.size();
      names.add(written.get(node));
    }
    return Graph.of(
        names,
        sources.build().map(this::patch).toArray(),
        targets.build().map(this::patch).toArray(),
        weights.build().toArray());
  }

  /** Whether it is what spreadsheets write in a row of sums. */
  static boolean isTotal(String name) {
    return name.matches("(?i)((grand )?totals?|sum|mean|average):?");
  }

  static boolean isIndex(String name) {
    return !name.isEmpty()
        && name.length() < 19
        && name.chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
