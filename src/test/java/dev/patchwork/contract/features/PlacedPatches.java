package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.SpaceSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/**
 * Points with areas, linked by a formula within a distance that comes from coordinates or from a
 * matrix.
 */
final class PlacedPatches implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (model.hasSpace()) {
      return false;
    }
    int count = random.nextInt(2, 5);
    double[][] rows = new double[count][];
    Arrays.setAll(
        rows,
        p ->
            new double[] {
              p + Draws.between(random, 0, 0.4),
              Draws.between(random, 0, 0.6),
              Draws.between(random, 0.5, 2)
            });
    StringBuilder table = new StringBuilder("E,N,HA,owner\n");
    StringBuilder matrix = new StringBuilder();
    List<SpaceSpec.Arc> arcs = new ArrayList<>();
    for (int from = 0; from < count; from++) {
      table.append(rows[from][0] + "," + rows[from][1] + "," + rows[from][2] + ",parish\n");
      for (int to = 0; to < count; to++) {
        double distance = Math.hypot(rows[from][0] - rows[to][0], rows[from][1] - rows[to][1]);
        matrix.append(distance).append(to + 1 < count ? " " : "\n");
        if (to != from && distance <= 2.0501) {
          arcs.add(
              new SpaceSpec.Arc(
                  from, to, Math.exp(-distance) * rows[to][2] / Math.sqrt(rows[from][2])));
        }
      }
    }
    model.files.putAll(Map.of("sites.csv", table.toString(), "apart.txt", matrix.toString()));
    String keys =
        (random.nextBoolean()
                ? "lattice = points, columns { x = E, y = N, area = HA }"
                : "matrix = \"apart.txt\", matrix-holds = distance, columns.area = HA")
            + ", table = \"sites.csv\", within = 2.0501, weight = \"exp(-distance) * area' / sqrt(area)\"";
    return Spaces.install(model, new SpaceSpec(keys, 1, count, 1, arcs, Optional.empty()), random);
  }

  @Override
  public double chance() {
    return 0.08;
  }
}
