package dev.patchwork.report;

import dev.patchwork.model.space.Lattice;
import dev.patchwork.results.outline.Places;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * The patches that the movie shows. Of too many it takes every so-manyth along each side, and no
 * averages, so that each cell still has a real patch's numbers.
 */
final class ShownPatches {

  private static final int LONGEST_SIDE = 1000;
  private static final int SHORTEST_THINNED = 20;
  private static final int LONGEST_NAME = 200;
  private static final int MOST_LETTERS = 300_000;

  private final Places places;
  private final Lattice lattice;
  private final boolean gridded;
  private final boolean hexagonal;

  /** Layers, rows and columns. A space that is no lattice is one row. */
  private final int[] sides;

  private final int[] steps = {1, 1, 1};

  ShownPatches(Places places, int mostCells) {
    this.places = places;
    lattice = places.lattice();
    gridded = places.grid() != null;
    hexagonal = lattice.shape() == Lattice.Shape.HEXAGONAL;
    sides = new int[] {lattice.layers(), lattice.rows(), lattice.columns()};
    while (cells() > mostCells || (gridded && shown(longest()) > LONGEST_SIDE)) {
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
    return places.frame() != null;
  }

  private IntStream patches() {
    return IntStream.range(0, places.patches()).filter(this::shows);
  }

  boolean shows(int patch) {
    int cell = places.cell(patch);
    return lattice.layer(cell) % steps[0] == 0
        && lattice.row(cell) % steps[1] == 0
        && lattice.column(cell) % steps[2] == 0;
  }

  /** Says how the patches were thinned, if they were. */
  void remark(ReportNotes notes) {
    if (cells() == places.patches()) {
      return;
    }
    List<String> words = List.of("layer", "row", gridded ? "column" : "patch");
    StringJoiner sample = new StringJoiner(" and ");
    for (int side = 0; side < sides.length; side++) {
      if (steps[side] > 1) {
        sample.add("one " + words.get(side) + " in " + steps[side]);
      }
    }
    notes.remark(
        ("The movie shows " + cells() + " of the " + places.patches() + " patches: " + sample)
            + ". The totals count every patch.");
  }

  JsonObject json() {
    JsonObject json =
        new JsonObject()
            .put("sides", List.of(sides[0], sides[1], sides[2]))
            .put("steps", List.of(steps[0], steps[1], steps[2]))
            .put("shown", List.of(shown(0), shown(1), shown(2)));
    if (isRaster()) {
      return MapLayout.ofRaster(json, places, patches().toArray());
    }
    if (gridded) {
      return json.put("shape", hexagonal ? "hexagonal" : "square");
    }
    int[] links = places.links();
    List<String> names =
        patches()
            .mapToObj(places::name)
            .map(
                name -> name.length() > LONGEST_NAME ? name.substring(0, LONGEST_NAME) + "…" : name)
            .toList();
    if (links != null
        || (!places.names().isEmpty()
            && names.stream().mapToLong(String::length).sum() < MOST_LETTERS)) {
      json.put("names", names);
    }
    if (links != null) {
      PackedNumbers ends = new PackedNumbers();
      IntStream.of(links).forEach(ends::add);
      json.put("links", ends);
    }
    if (places.coordinates() != null) {
      return MapLayout.ofPoints(json, places, patches().toArray());
    }
    // Only the island model has links and no names.
    return json.put(
        "shape", links == null ? "tiles" : places.names().isEmpty() ? "complete" : "graph");
  }
}
