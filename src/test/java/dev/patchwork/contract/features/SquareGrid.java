package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import java.util.List;
import java.util.Random;

/** A line, a grid or a cube. */
record SquareGrid(boolean periodic) implements Feature {
  private static final List<int[]> STEPS =
      List.of(
          new int[] {1, 0, 0},
          new int[] {-1, 0, 0},
          new int[] {0, 1, 0},
          new int[] {0, -1, 0},
          new int[] {0, 0, 1},
          new int[] {0, 0, -1});

  @Override
  public boolean addTo(ModelSpec model, Random random) {
    List<Integer> size =
        Draws.oneOf(
            random,
            List.of(
                List.of(2),
                List.of(3),
                List.of(4),
                List.of(2, 2),
                List.of(2, 3),
                List.of(3, 1, 2)));
    return Spaces.install(model, Spaces.lattice("square", size, periodic, row -> STEPS), random);
  }

  @Override
  public double chance() {
    return 0.15;
  }

  @Override
  public String label() {
    return periodic ? "PeriodicSquareGrid" : "ReflectingSquareGrid";
  }
}
