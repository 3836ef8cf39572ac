package dev.patchwork.contract.reference;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A space, with every directed link spelled out.
 *
 * @param keys the content of the scenario's {@code space} block
 * @param edgeFile the content of edges.csv, if the keys name it
 */
public record SpaceSpec(
    String keys, int rows, int columns, int layers, List<Arc> arcs, Optional<String> edgeFile) {
  public static final SpaceSpec ONE_PATCH = new SpaceSpec("", 1, 1, 1, List.of(), Optional.empty());

  /** The target of a way over an absorbing edge. */
  public static final int OUTSIDE = -1;

  public record Arc(int from, int to, double weight) {}

  /** A directed graph, in which every patch has a link. */
  public static SpaceSpec graph(int patches, List<Arc> arcs) {
    String file =
        arcs.stream()
            .map(arc -> arc.from + "," + arc.to + "," + arc.weight + "\n")
            .collect(joining("", "from,to,weight\n", ""));
    return new SpaceSpec(
        "lattice = graph, edges = \"edges.csv\", directed = true",
        1,
        patches,
        1,
        arcs,
        Optional.of(file));
  }

  public int patches() {
    return rows * columns * layers;
  }

  /** The largest sum of the weights that leave a patch. */
  public double largestOutflow() {
    return IntStream.range(0, patches()).mapToDouble(this::outflow).max().orElseThrow();
  }

  private double outflow(int patch) {
    return arcs.stream().filter(arc -> arc.from == patch).mapToDouble(Arc::weight).sum();
  }
}
