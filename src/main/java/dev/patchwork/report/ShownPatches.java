package dev.patchwork.report;

import dev.patchwork.model.Graph;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Space;
import dev.patchwork.model.SweepPointModel;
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
  private static final int MOST_LETTERS = 300_000;

  private final Space space;
  private final boolean hexagonal;

  /** Layers, rows and columns. A space that is no lattice is one row. */
  private final int[] sides;

  private final int[] steps = {1, 1, 1};

  ShownPatches(Space space, int mostCells) {
    this.space = space;
    hexagonal = space.grid().filter(grid -> grid.shape() == Lattice.Shape.HEXAGONAL).isPresent();
    sides =
        space
            .grid()
            .map(grid -> new int[] {grid.layers(), grid.rows(), grid.columns()})
            .orElse(new int[] {1, 1, space.patches()});
    while (cells() > mostCells || (space.grid().isPresent() && shown(longest()) > LONGEST_SIDE)) {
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
    return isRaster() ? (int) patches().count() : shown(0) * shown(1) * shown(2);
  }

  private boolean isRaster() {
    return space instanceof Graph graph && graph.frame().isPresent();
  }

  private IntStream patches() {
    return IntStream.range(0, space.patches()).filter(this::shows);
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
    List<String> words = List.of("layer", "row", space.grid().isPresent() ? "column" : "patch");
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

  /** {@code pointModel} has the patches' areas. */
  JsonObject json(SweepPointModel pointModel) {
    JsonObject json =
        new JsonObject()
            .put("sides", List.of(sides[0], sides[1], sides[2]))
            .put("steps", List.of(steps[0], steps[1], steps[2]))
            .put("shown", List.of(shown(0), shown(1), shown(2)));
    if (isRaster()) {
      return MapLayout.ofRaster(json, (Graph) space, patches().toArray());
    }
    if (space.grid().isPresent()) {
      return json.put("shape", hexagonal ? "hexagonal" : "square");
    }
    boolean drawn = space.patches() <= MOST_NODES && space.linkCount() <= MOST_LINKS;
    List<String> names =
        patches()
            .mapToObj(space::name)
            .map(
                name -> name.length() > LONGEST_NAME ? name.substring(0, LONGEST_NAME) + "…" : name)
            .toList();
    if (drawn
        || (!space.names().isEmpty()
            && names.stream().mapToLong(String::length).sum() < MOST_LETTERS)) {
      json.put("names", names);
    }
    if (drawn) {
      PackedNumbers ends = new PackedNumbers();
      for (int patch = 0; patch < space.patches(); patch++) {
        for (int link = 0; link < space.degree(patch); link++) {
          ends.add(patch).add(space.neighbour(patch, link));
        }
      }
      json.put("links", ends);
    }
    if (space.coordinates().isPresent()) {
      return MapLayout.ofPoints(json, pointModel, patches().toArray());
    }
    return json.put("shape", !drawn ? "tiles" : space instanceof Graph ? "graph" : "complete");
  }
}
