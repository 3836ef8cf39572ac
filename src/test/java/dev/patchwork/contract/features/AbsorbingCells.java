package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.SpaceSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** A lattice, or a raster with a column of no data, from which migrants are lost over the edge. */
final class AbsorbingCells implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (model.hasSpace()) {
      return false;
    }
    int rows = random.nextInt(1, 3);
    boolean diagonals = rows > 1 && random.nextBoolean();
    List<SpaceSpec.Arc> arcs = new ArrayList<>();
    for (int from = 0; from < 2 * rows; from++) {
      for (int down = 1 - rows; down < rows; down++) {
        for (int right = -1; right <= 1; right++) {
          int row = from / 2 + down;
          int column = from % 2 + right;
          int steps = Math.abs(down) + Math.abs(right);
          if (steps == 1 || (steps == 2 && diagonals)) {
            arcs.add(
                new SpaceSpec.Arc(
                    from,
                    row >= 0 && row < rows && column >= 0 && column < 2
                        ? 2 * row + column
                        : SpaceSpec.OUTSIDE,
                    1));
          }
        }
      }
    }
    model.files.put(
        "cells.asc",
        "ncols 3\nnrows "
            + rows
            + "\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -1\n"
            + "1 2 -1\n".repeat(rows));
    String keys =
        (random.nextBoolean() ? "raster = \"cells.asc\"" : "size = [" + rows + ", 2]")
            + ", boundary = absorbing, diagonals = "
            + diagonals;
    return Spaces.install(model, new SpaceSpec(keys, rows, 2, 1, arcs, Optional.empty()), random);
  }

  @Override
  public double chance() {
    return 0.08;
  }
}
