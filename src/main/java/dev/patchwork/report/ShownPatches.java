package dev.patchwork.report;

import dev.patchwork.model.Graph;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * The patches that the movie shows. Of too many it takes every so-manyth along each side, and no
 * averages, so that each cell still has a real patch's numbers.
 */
final class ShownPatches {
  private static final int MOST_NODES = 300;
  private static final int MOST_LINKS = 3000;
  private static final int LONGEST_SIDE = 1000;
  private static final int SHORTEST_THINNED = 20;
  private static final int LONGEST_NAME = 200;

  private final Space space;
  private final boolean hexagonal;

  /** Layers, rows and columns. A space that is no lattice is one row. */
  private final int[] sides;

  private final int[] steps = {1, 1, 1};

  ShownPatches(Space space, int mostCells) {
    this.space = space;
    hexagonal = space instanceof Lattice l && l.shape() == Lattice.Shape.HEXAGONAL;
    sides =
        space instanceof Lattice l
            ? new int[] {l.layers(), l.rows(), l.columns()}
            : new int[] {1, 1, space.patches()};
    while (cells() > mostCells || (space instanceof Lattice && shown(longest()) > LONGEST_SIDE)) {
      // An odd step keeps the shift of every other row.
      int more = hexagonal ? 2 : 1;
      int side = longest();
      if (side > 0 && shown(3 - side) >= SHORTEST_THINNED) {
        // Rows and columns together, so that the picture keeps its shape.
        steps[3 - side] += more;
      }
      steps[side] += more;
    }
  }

  private int longest() {
    int longest = shown(0) > shown(1) ? 0 : 1;
    return shown(longest) > shown(2) ? longest : 2;
  }

  private int shown(int side) {
    return (sides[side] - 1) / steps[side] + 1;
  }

  int cells() {
    return shown(0) * shown(1) * shown(2);
  }

  boolean shows(int patch) {
    return space.layer(patch) % steps[0] == 0
        && space.row(patch) % steps[1] == 0
        && space.column(patch) % steps[2] == 0;
  }

  /** Says how the patches were thinned, if they were. */
  void remark(ReportNotes notes) {
    if (cells() == space.patches()) {
      return;
    }
    List<String> words = List.of("layer", "row", space instanceof Lattice ? "column" : "patch");
    StringJoiner sample = new StringJoiner(" and ");
    for (int side = 0; side < sides.length; side++) {
      if (steps[side] > 1) {
        sample.add("one " + words.get(side) + " in " + steps[side]);
      }
    }
    notes.remark(
        ("The movie shows " + cells() + " of the " + space.patches() + " patches: " + sample)
            + ". The totals count every patch.");
  }

  JsonObject json() {
    JsonObject json =
        new JsonObject()
            .put("sides", List.of(sides[0], sides[1], sides[2]))
            .put("steps", List.of(steps[0], steps[1], steps[2]))
            .put("shown", List.of(shown(0), shown(1), shown(2)));
    if (space instanceof Lattice) {
      return json.put("shape", hexagonal ? "hexagonal" : "square");
    }
    long links = IntStream.range(0, space.patches()).mapToLong(space::degree).sum();
    if (space.patches() > MOST_NODES || links > MOST_LINKS) {
      return json.put("shape", "tiles");
    }
    List<String> names = new ArrayList<>();
    PackedNumbers ends = new PackedNumbers();
    for (int patch = 0; patch < space.patches(); patch++) {
      String name = space.name(patch);
      names.add(name.length() > LONGEST_NAME ? name.substring(0, LONGEST_NAME) + "…" : name);
      for (int link = 0; link < space.degree(patch); link++) {
        ends.add(patch).add(space.neighbour(patch, link));
      }
    }
    return json.put("shape", space instanceof Graph ? "graph" : "complete")
        .put("names", names)
        .put("links", ends);
  }
}
