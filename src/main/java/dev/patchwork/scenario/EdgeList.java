package dev.patchwork.scenario;

import dev.patchwork.expression.Numbers;
import dev.patchwork.model.Graph;
import dev.patchwork.scenario.input.Csv;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.Limits;
import dev.patchwork.scenario.input.Problems;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A graph's nodes and links, as read from {@code space.edges}. */
final class EdgeList {
  private final Map<String, Integer> nodes = new LinkedHashMap<>();
  private final IntStream.Builder sources = IntStream.builder();
  private final IntStream.Builder targets = IntStream.builder();
  private final DoubleStream.Builder weights = DoubleStream.builder();
  private final boolean directed;

  EdgeList(InputFile file, boolean directed, Problems problems) {
    this.directed = directed;
    Csv csv = Csv.open(file, problems, List.of(List.of("from", "to")), "the columns from and to");
    Map<String, Integer> columns =
        csv.columns(new LinkedHashSet<>(List.of("from", "to", "weight")));
    csv.forEach(
        row -> {
          Integer weight = columns.get("weight");
          String from = row.text(columns.get("from"));
          String to = row.text(columns.get("to"));
          if (to.isEmpty() && row.text(weight).isEmpty() && !from.isEmpty()) {
            lone(row, from);
          } else if (from.isEmpty() || to.isEmpty()) {
            row.reject("an edge needs both from and to");
          } else {
            edge(row, node(from), node(to), row.text(weight).isEmpty() ? 1 : row.number(weight));
          }
        });
  }

  /** A row with only {@code from} is a node without edges, unless it looks like a footnote. */
  private void lone(Csv.Row row, String name) {
    if (row.followsBlankRow() || isTotal(name) || !name.matches("[\\p{L}\\p{N}_.-]+")) {
      row.reject("'" + name + "' has no 'to'; delete a note, or link a lone node to itself");
    } else {
      node(name);
    }
  }

  private void edge(Csv.Row row, int from, int to, double weight) {
    if (weight < 0 || weight > Limits.WEIGHT) {
      row.reject(
          "weight: must be from 0 to "
              + Numbers.exact(Limits.WEIGHT)
              + ", not "
              + Numbers.exact(weight));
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

  /** The number of a node, which is added if it is new. */
  int node(String name) {
    return nodes.computeIfAbsent(name, unused -> nodes.size());
  }

  Set<String> names() {
    return nodes.keySet();
  }

  /** Patches are in order of appearance, or of value if every name is a whole number. */
  Graph graph() {
    List<String> names = new ArrayList<>(nodes.keySet());
    if (names.stream().allMatch(EdgeList::isIndex)) {
      names.sort(Comparator.comparingLong(Long::parseLong));
    }
    int[] patch = new int[names.size()];
    for (int i = 0; i < patch.length; i++) {
      patch[node(names.get(i))] = i;
    }
    return Graph.of(
        names,
        sources.build().map(node -> patch[node]).toArray(),
        targets.build().map(node -> patch[node]).toArray(),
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
