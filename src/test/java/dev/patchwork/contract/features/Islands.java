package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.SpaceSpec;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** The complete space. */
final class Islands implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    int patches = random.nextInt(2, 5);
    List<SpaceSpec.Arc> arcs =
        IntStream.range(0, patches * patches)
            .mapToObj(pair -> new SpaceSpec.Arc(pair / patches, pair % patches, 1))
            .filter(arc -> arc.from() != arc.to())
            .toList();
    String keys = "lattice = complete, size = [" + patches + "]";
    return Spaces.install(
        model, new SpaceSpec(keys, 1, patches, 1, arcs, Optional.empty()), random);
  }
}
