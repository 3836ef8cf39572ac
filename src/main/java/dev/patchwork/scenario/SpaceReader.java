package dev.patchwork.scenario;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.CompleteGraph;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Space;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.InputLimits;
import dev.patchwork.scenario.input.InputProblems;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the {@code space} block and the files that it names. */
final class SpaceReader {
  private static final int BYTES_PER_PATCH = 150;
  private static final int BYTES_PER_COUNT = 24;
  private static final List<String> KINDS = List.of("square", "hexagonal", "complete", "graph");

  private final ConfigNode block;
  private final ReaderContext context;
  private final StoredInputs attachments;
  private final InputProblems problems;

  /** The patches, and the values that {@code space.table} gives them. */
  record Landscape(Space space, List<InitialState.Column> table) {}

  SpaceReader(ConfigNode block, ReaderContext context, StoredInputs attachments) {
    this.block = block.only("lattice", "size", "boundary", "edges", "directed", "table");
    this.context = context;
    this.attachments = attachments;
    problems = block.origin().problems();
  }

  Landscape read() {
    if (block.entries().isEmpty()) {
      return new Landscape(Lattice.WELL_MIXED, List.of());
    }
    String kind =
        block.get("lattice").choice(block.get("edges").present() ? "graph" : "square", KINDS);
    String boundary = block.get("boundary").choice("periodic", List.of("periodic", "reflecting"));
    for (String key : kind.equals("graph") ? List.of("size") : List.of("edges", "directed")) {
      if (block.get(key).present()) {
        block
            .get(key)
            .reject("does not apply to lattice = " + kind + "; remove it, or set it to null");
      }
    }
    Optional<PatchTable> table = Optional.empty();
    if (block.get("table").present()) {
      table = Optional.of(new PatchTable(attachments.csv(block, "table"), context, problems));
    }
    if (kind.equals("graph")) {
      return graph(table);
    }
    Space space = lattice(kind, boundary.equals("periodic"));
    return new Landscape(
        space, table.map(values -> values.read(space, Optional.empty())).orElse(List.of()));
  }

  private Landscape graph(Optional<PatchTable> table) {
    EdgeList edges =
        new EdgeList(
            attachments.csv(block, "edges"),
            block.get("directed").flag(),
            attachments.formatOne(),
            problems);
    table.ifPresent(values -> values.addNodes(edges));
    if (edges.nodes().size() == 0) {
      throw block.get("edges").fatal("the file names no patch");
    }
    Space space = edges.graph();
    List<InitialState.Column> columns =
        table.map(values -> values.read(space, Optional.of(edges))).orElse(List.of());
    edges.nodes().finish();
    return new Landscape(space, columns);
  }

  private Space lattice(String kind, boolean periodic) {
    ConfigNode size = block.get("size");
    int[] sides = sides(size);
    int least = kind.equals("hexagonal") ? 2 : 1;
    int most = kind.equals("square") ? 3 : least;
    if (sides.length < least || sides.length > most) {
      size.reject("a " + kind + " lattice needs size = " + form(kind));
      return Lattice.WELL_MIXED;
    }
    if (kind.equals("complete")) {
      return new CompleteGraph(sides[0]);
    }
    return new Lattice(
        Lattice.Shape.valueOf(kind.toUpperCase(Locale.ROOT)),
        sides.length == 1 ? 1 : sides[0],
        sides.length == 1 ? sides[0] : sides[1],
        sides.length == 3 ? sides[2] : 1,
        periodic);
  }

  private static String form(String kind) {
    return switch (kind) {
      case "complete" -> "[patches]";
      case "hexagonal" -> "[rows, columns]";
      default -> "[patches], [rows, columns] or [rows, columns, layers]";
    };
  }

  private int[] sides(ConfigNode size) {
    long[] sides =
        size.items(3).stream()
            .mapToLong(n -> context.numbers().fixed(n).whole(1, Long.MAX_VALUE, 1))
            .toArray();
    double patches = 1;
    for (long side : sides) {
      patches *= (double) side;
    }
    if (patches > InputLimits.PATCHES) {
      int bytes = BYTES_PER_PATCH + BYTES_PER_COUNT * context.scope().species().size();
      throw size.fatal(
          NumberText.exact(patches)
              + " patches would need about "
              + NumberText.rounded(patches * bytes / (1 << 30), 3)
              + " GiB of memory; the limit is "
              + InputLimits.PATCHES
              + " patches");
    }
    return Arrays.stream(sides).mapToInt(side -> (int) side).toArray();
  }
}
