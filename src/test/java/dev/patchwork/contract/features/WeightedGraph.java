package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.SpaceSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** A directed graph with unequal weights, whose last patch may have no way out. */
final class WeightedGraph implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    int patches = random.nextInt(2, 5);
    List<SpaceSpec.Arc> arcs = new ArrayList<>();
    for (int from = 0; from < patches; from++) {
      for (int to = 0; to < patches; to++) {
        if (to == from + 1 || (to != from && random.nextBoolean())) {
          arcs.add(new SpaceSpec.Arc(from, to, Draws.between(random, 0.3, 3)));
        }
      }
    }
    Collections.shuffle(arcs, random);
    return Spaces.install(model, SpaceSpec.graph(patches, arcs), random);
  }

  @Override
  public double chance() {
    return 0.35;
  }
}
