package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.SpaceSpec;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** The generated graphs that no draw can change. */
final class GeneratedLinks implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    int patches = random.nextInt(3, 5);
    boolean star = random.nextBoolean();
    List<SpaceSpec.Arc> arcs =
        IntStream.range(0, patches * patches)
            .mapToObj(pair -> new SpaceSpec.Arc(pair / patches, pair % patches, 1))
            .filter(
                arc ->
                    star
                        ? (arc.from() == 0) != (arc.to() == 0)
                        : Set.of(1, patches - 1).contains(Math.abs(arc.from() - arc.to())))
            .toList();
    String keys =
        "generate { size = "
            + patches
            + ", kind = "
            + (star ? "star" : "small-world, degree = 2, rewire = 0")
            + " }";
    return Spaces.install(
        model, new SpaceSpec(keys, 1, patches, 1, arcs, Optional.empty()), random);
  }

  @Override
  public double chance() {
    return 0.05;
  }
}
