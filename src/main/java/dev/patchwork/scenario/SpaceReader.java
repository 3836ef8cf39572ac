package dev.patchwork.scenario;

import dev.patchwork.expression.Numbers;
import dev.patchwork.model.Complete;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Space;
import dev.patchwork.scenario.input.Limits;
import dev.patchwork.scenario.input.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Reads the {@code space} block's lattices. */
final class SpaceReader {
  private static final int BYTES_PER_PATCH = 150;
  private static final int BYTES_PER_COUNT = 24;

  private SpaceReader() {}

  /** A space that cannot be read ends the reading, because so much else refers to it. */
  static Space read(Node block, int species) {
    block.only("lattice", "size", "boundary", "edges", "directed", "table");
    if (block.entries().isEmpty()) {
      return Lattice.WELL_MIXED;
    }
    String kind =
        block.get("lattice").choice("square", List.of("square", "hexagonal", "complete", "graph"));
    String boundary = block.get("boundary").choice("periodic", List.of("periodic", "reflecting"));
    Node size = block.get("size").required();
    int[] sides = sides(size, species);
    int least = kind.equals("hexagonal") ? 2 : 1;
    int most = kind.equals("square") ? 3 : least;
    if (sides.length < least || sides.length > most) {
      if (size.present()) {
        size.reject("a " + kind + " lattice takes " + form(kind));
      }
      return Lattice.WELL_MIXED;
    }
    if (kind.equals("complete")) {
      return new Complete(sides[0]);
    }
    return new Lattice(
        Lattice.Shape.valueOf(kind.toUpperCase(Locale.ROOT)),
        sides.length == 1 ? 1 : sides[0],
        sides.length == 1 ? sides[0] : sides[1],
        sides.length == 3 ? sides[2] : 1,
        boundary.equals("periodic"));
  }

  private static String form(String kind) {
    return switch (kind) {
      case "complete" -> "[patches]";
      case "hexagonal" -> "[rows, columns]";
      default -> "[patches], [rows, columns] or [rows, columns, layers]";
    };
  }

  private static int[] sides(Node size, int species) {
    long[] sides = size.items(3).stream().mapToLong(n -> n.whole(1, Long.MAX_VALUE, 1)).toArray();
    double patches = 1;
    for (long side : sides) {
      patches *= (double) side;
    }
    if (patches > Limits.PATCHES) {
      double gibibytes = patches * (BYTES_PER_PATCH + BYTES_PER_COUNT * species) / (1 << 30);
      throw size.fatal(
          Numbers.exact(patches)
              + " patches would need about "
              + Numbers.rounded(gibibytes, 3)
              + " GiB of memory; the limit is "
              + Limits.PATCHES
              + " patches");
    }
    return Arrays.stream(sides).mapToInt(side -> (int) side).toArray();
  }
}
