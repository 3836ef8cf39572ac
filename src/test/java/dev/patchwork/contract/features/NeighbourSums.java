package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.Term;
import java.util.Random;

/**
 * A rate that sums over the links which enter a patch, and movement that avoids crowded neighbours.
 */
final class NeighbourSums implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (!model.hasSpace()) {
      return false;
    }
    model.readsNeighbours = true;
    Term felt =
        Term.neighbours(
            Features.B.over(model.count((int) Math.ceil(3 * model.space.largestOutflow()))));
    model.reactions.add(
        ReactionSpec.rate(
            "A", "B", random.nextBoolean() ? felt : felt.plus(Term.neighbours(felt).times(0.1))));
    model.movement.put(
        "A",
        name("m")
            .times(
                model
                    .count(2)
                    .over(
                        model
                            .count(2)
                            .plus(name("A'"))
                            .plus(random.nextBoolean() ? name("B'") : Features.B))));
    return true;
  }

  @Override
  public double chance() {
    return 0.15;
  }
}
