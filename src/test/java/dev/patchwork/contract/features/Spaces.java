package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.PatchRuleSpec;
import dev.patchwork.contract.reference.SpaceSpec;
import dev.patchwork.contract.reference.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;

/** What the features that bring a space have in common. */
final class Spaces {
  private Spaces() {}

  /** Gives a model a space, movement and an uneven start, unless it has a space. */
  static boolean install(ModelSpec model, SpaceSpec space, Random random) {
    if (model.hasSpace()) {
      return false;
    }
    model.space = space;
    double rate = Draws.between(random, 0.7, 1.3) / space.largestOutflow();
    model.parameters.put("m", number(Math.rint(1000 * rate) / 1000));
    model.movement.put("A", name("m"));
    if (random.nextInt(3) > 0) {
      model.movement.put("B", name("m").times(0.5));
    }
    // A small model has few individuals in all, or its states would be too many.
    boolean sparse = model.isSmall();
    model.initial.put("A", model.count(sparse ? (space.patches() == 2 ? 1 : 0) : 2));
    model.initial.put("B", model.count(sparse ? 0 : 1));
    Term crowded = name("patch").is(random.nextInt(space.patches()));
    model.patchRules.add(
        new PatchRuleSpec(crowded, "A", model.count(sparse ? (space.patches() > 4 ? 3 : 4) : 8)));
    return true;
  }

  /**
   * A lattice of rows, columns and layers.
   *
   * @param steps for a row, the offsets of a patch's neighbours as row, column and layer
   */
  static SpaceSpec lattice(
      String kind, List<Integer> size, boolean periodic, Function<Integer, List<int[]>> steps) {
    int rows = size.size() > 1 ? size.get(0) : 1;
    int columns = size.get(size.size() > 1 ? 1 : 0);
    int layers = size.size() > 2 ? size.get(2) : 1;
    List<SpaceSpec.Arc> arcs = new ArrayList<>();
    for (int from = 0; from < rows * columns * layers; from++) {
      for (int[] step : steps.apply(from / columns % rows)) {
        int row = from / columns % rows + step[0];
        int column = from % columns + step[1];
        int layer = from / columns / rows + step[2];
        boolean inside =
            row >= 0
                && row < rows
                && column >= 0
                && column < columns
                && layer >= 0
                && layer < layers;
        int to =
            (Math.floorMod(layer, layers) * rows + Math.floorMod(row, rows)) * columns
                + Math.floorMod(column, columns);
        if ((inside || periodic) && to != from) {
          arcs.add(new SpaceSpec.Arc(from, to, 1));
        }
      }
    }
    String keys =
        "lattice = "
            + kind
            + ", size = "
            + size
            + ", boundary = "
            + (periodic ? "periodic" : "reflecting");
    return new SpaceSpec(keys, rows, columns, layers, arcs, Optional.empty());
  }
}
