package dev.patchwork.scenario.description;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.checks.StartStates;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A space in words. */
final class SpaceDescription {
  private SpaceDescription() {}

  /** A heading, and for listed links some indented lines on them. */
  static List<String> of(Scenario scenario) {
    Space space = scenario.space();
    List<String> lines = new ArrayList<>(List.of("Space: " + kind(space)));
    if (space instanceof Graph graph) {
      lines.add("  links leaving a patch: " + spread(graph, graph::degree));
      scenario
          .model()
          .landscape()
          .weights()
          .ifPresent(
              weights ->
                  lines.add(
                      "  weight: "
                          + new FormulaText(scenario).text(weights.formula(), false)
                          + (weights
                                  .parameters(scenario.model())
                                  .intersects(StartStates.changingBetweenReplicates(scenario))
                              ? "; the figures are for the first sweep point and typical draws"
                              : "")));
      if (!graph.unweighted()) {
        lines.add(
            "  sum of their weights: "
                + spread(graph, graph::outflow)
                + "; over all links "
                + NumberText.rounded(DoubleStream.of(graph.weights()).sum(), 9));
      }
      lines.add("  " + parts(graph));
    }
    if (scenario.model().landscape().rowsLeftOut() > 0) {
      lines.add("  rows left out as incomplete: " + scenario.model().landscape().rowsLeftOut());
    }
    return lines;
  }

  private static String kind(Space space) {
    String counts =
        space instanceof Graph graph
            ? space.patches() + " patches and " + graph.linkCount() + " one-way links"
            : "";
    Lattice grid = space.grid().orElse(null);
    if (grid == null) {
      return space instanceof Graph
          ? "graph of "
              + counts
              + space
                  .coordinates()
                  .map(
                      map ->
                          map.geographic()
                              ? ", on the globe, with distances in km"
                              : ", in a plane")
                  .orElse("")
          : "complete, " + space.patches() + " patches each linked to every other";
    }
    if (space instanceof Lattice && space.patches() == 1) {
      return "one well-mixed patch";
    }
    boolean raster = space instanceof Graph graph && graph.frame().isPresent();
    boolean absorbing = space instanceof Graph graph && graph.losses().length > 0;
    return (raster ? "raster, " : grid.shape().name().toLowerCase(Locale.ROOT) + " lattice, ")
        + grid.rows()
        + " x "
        + grid.columns()
        + (grid.layers() > 1 ? " x " + grid.layers() : "")
        + (grid.periodic()
            ? ", periodic, "
            : !absorbing
                ? ", reflecting, "
                : raster ? ", absorbing at its rim and its cells without data, " : ", absorbing, ")
        + (space instanceof Graph ? counts : space.patches() + " patches");
  }

  private static String spread(Graph graph, IntToDoubleFunction value) {
    DoubleSummaryStatistics all =
        IntStream.range(0, graph.patches()).mapToDouble(value).summaryStatistics();
    return "least %s, mean %s, most %s"
        .formatted(
            NumberText.rounded(all.getMin(), 6),
            NumberText.rounded(all.getAverage(), 6),
            NumberText.rounded(all.getMax(), 6));
  }

  /** By union and find, whichever way the links point. */
  private static String parts(Graph graph) {
    int[] parent = IntStream.range(0, graph.patches()).toArray();
    for (int patch = 0; patch < parent.length; patch++) {
      for (int link = 0; link < graph.degree(patch); link++) {
        parent[root(parent, graph.neighbour(patch, link))] = root(parent, patch);
      }
    }
    int[] sizes = new int[parent.length];
    IntStream.range(0, parent.length).forEach(patch -> sizes[root(parent, patch)]++);
    long parts = IntStream.of(sizes).filter(size -> size > 0).count();
    return "connected parts: "
        + parts
        + (parts == 1
            ? ""
            : "; the largest has "
                + IntStream.of(sizes).max().orElse(0)
                + " patches; patches without a link: "
                + IntStream.of(sizes).filter(size -> size == 1).count());
  }

  private static int root(int[] parent, int patch) {
    int at = patch;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
