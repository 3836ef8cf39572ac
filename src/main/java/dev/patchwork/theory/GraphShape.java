package dev.patchwork.theory;

import dev.patchwork.model.space.CompleteGraph;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.Space;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Whether a space is one that the theory of many patches holds for. */
final class GraphShape {
  private static final double ROUNDING = 1e-9;

  private GraphShape() {}

  /** Why a space is not a connected, regular and undirected graph, if it is not. */
  static Optional<String> irregularity(Space space) {
    if (space instanceof CompleteGraph
        || (space instanceof Lattice lattice && lattice.periodic())) {
      return Optional.empty();
    }
    double outflow = space.outflow(0);
    if (IntStream.range(0, space.patches())
        .anyMatch(patch -> Math.abs(space.outflow(patch) - outflow) > ROUNDING * outflow)) {
      return Optional.of("the graph is not regular: some patches have more links than others");
    }

    if (!undirected(space)) {
      return Optional.of("the graph is directed: some links are not the same both ways");
    }
    return connected(space) ? Optional.empty() : Optional.of("the graph is not connected");
  }

  private static boolean undirected(Space space) {
    Map<Long, Double> excess = new HashMap<>();
    for (int from = 0; from < space.patches(); from++) {
      for (int link = 0; link < space.degree(from); link++) {
        int to = space.neighbour(from, link);
        excess.merge(
            (long) Math.min(from, to) * space.patches() + Math.max(from, to),
            (from < to ? 1 : -1) * space.weight(from, link),
            Double::sum);
      }
    }
    return excess.values().stream()
        .allMatch(value -> Math.abs(value) <= ROUNDING * space.outflow(0));
  }

  private static boolean connected(Space space) {
    BitSet seen = new BitSet();
    int[] queue = new int[space.patches()];
    int found = 1;
    seen.set(0);
    for (int i = 0; i < found; i++) {
      for (int link = 0; link < space.degree(queue[i]); link++) {
        int to = space.neighbour(queue[i], link);
        if (!seen.get(to)) {
          seen.set(to);
          queue[found++] = to;
        }
      }
    }
    return found == space.patches();
  }
}
