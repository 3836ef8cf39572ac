package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import java.util.List;
import java.util.Random;

/** Odd rows sit half a patch to the right. */
final class HexagonalGrid implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    boolean periodic = random.nextBoolean();
    List<Integer> size =
        Draws.oneOf(random, List.of(List.of(2, 3), periodic ? List.of(4, 2) : List.of(3, 2)));
    return Spaces.install(
        model, Spaces.lattice("hexagonal", size, periodic, HexagonalGrid::steps), random);
  }

  private static List<int[]> steps(int row) {
    int aside = row % 2 == 1 ? 1 : -1;
    return List.of(
        new int[] {0, 1, 0},
        new int[] {0, -1, 0},
        new int[] {1, 0, 0},
        new int[] {-1, 0, 0},
        new int[] {1, aside, 0},
        new int[] {-1, aside, 0});
  }

  @Override
  public double chance() {
    return 0.1;
  }
}
