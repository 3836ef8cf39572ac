package dev.patchwork.scenario.landscape;

import dev.patchwork.model.space.Coordinates;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.Links;
import dev.patchwork.model.space.Sites;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Links the cells of a lattice or raster, in the lattice's own order and then diagonally. */
public final class GridLinks {
  private static final int NO_WAY = -2;

  private GridLinks() {}

  /** With {@code absorbing}, a way over the rim or into a cell without data leads outside. */
  public static Links of(
      Sites.Cells sites, boolean diagonals, boolean absorbing, boolean distances, boolean degrees) {
    Lattice grid = sites.grid();
    int[] patchIn = new int[grid.patches()];
    Arrays.fill(patchIn, Links.OUTSIDE);
    for (int patch = 0; patch < sites.count(); patch++) {
      patchIn[sites.cells()[patch]] = patch;
    }
    double width = sites.frame().map(Sites.Frame::width).orElse(1.0);
    double height = sites.frame().map(Sites.Frame::height).orElse(1.0);
    int[] first = new int[sites.count() + 1];
    IntStream.Builder targets = IntStream.builder();
    DoubleStream.Builder lengths = DoubleStream.builder();
    for (int patch = 0; patch < sites.count(); patch++) {
      first[patch + 1] = first[patch];
      for (int way = 0; way < Lattice.DIRECTIONS + (diagonals ? 4 : 0); way++) {
        int cell = step(grid, sites.cells()[patch], way);
        int target = cell < 0 ? cell : patchIn[cell];
        if (target >= 0 || (absorbing && target == Links.OUTSIDE)) {
          first[patch + 1]++;
          targets.add(target);
          if (distances) {
            boolean diagonal = way >= Lattice.DIRECTIONS;
            // Ways 2 and 3, and the diagonals in pairs, lead to the row above and to the one below.
            int upright = diagonal ? 2 + (way - Lattice.DIRECTIONS) / 2 : way;
            double y = degrees ? sites.y(patch) : 0;
            lengths.add(
                new Coordinates(
                        new double[] {0, way < 2 || diagonal ? width : 0},
                        new double[] {y, y + (way < 2 ? 0 : upright == 2 ? height : -height)},
                        degrees)
                    .distance(0, 1));
          }
        }
      }
    }
    return new Links(
        first,
        targets.build().toArray(),
        distances ? Map.of(Links.DISTANCE, lengths.build().toArray()) : Map.of());
  }

  private static int step(Lattice grid, int cell, int way) {
    if (way < Lattice.DIRECTIONS) {
      return grid.extendsIn(way) ? grid.step(cell, way) : NO_WAY;
    }
    int beside = step(grid, cell, way % 2);
    int upright = 2 + (way - Lattice.DIRECTIONS) / 2;
    return !grid.extendsIn(upright) ? NO_WAY : beside < 0 ? beside : grid.step(beside, upright);
  }
}
