package dev.patchwork.scenario.landscape;

import dev.patchwork.model.Links;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One-way links between nodes, with their numbers, as an edge list or a matrix gives them. */
public final class EdgeList {
  private final List<String> columns;
  private final IntStream.Builder sources = IntStream.builder();
  private final IntStream.Builder targets = IntStream.builder();
  private final List<DoubleStream.Builder> values;

  EdgeList(List<String> columns) {
    this.columns = columns;
    values = columns.stream().map(unused -> DoubleStream.builder()).toList();
  }

  public List<String> columns() {
    return columns;
  }

  void add(int from, int to, double... numbers) {
    sources.add(from);
    targets.add(to);
    for (int i = 0; i < numbers.length; i++) {
      values.get(i).add(numbers[i]);
    }
  }

  /** Once the nodes are numbered. Those that were left out take their links with them. */
  public Links links(GraphNodes nodes, int patches) {
    int[] from = sources.build().map(nodes::patch).toArray();
    int[] to = targets.build().map(nodes::patch).toArray();
    Arrays.setAll(from, link -> to[link] < 0 ? -1 : from[link]);
    Map<String, double[]> numbers = new TreeMap<>();
    for (int i = 0; i < columns.size(); i++) {
      numbers.put(columns.get(i), values.get(i).build().toArray());
    }
    return Links.of(patches, from, to, numbers);
  }
}
