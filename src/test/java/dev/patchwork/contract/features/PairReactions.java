package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.Term;
import java.util.List;
import java.util.Random;

/** Reactions that read or change one end of a link, or that change both. */
record PairReactions(boolean bothEnds) implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (!model.hasSpace()) {
      return false;
    }
    Term rate =
        number(
                Math.rint(1000 * Draws.between(random, 0.2, 0.4) / model.space.largestOutflow())
                    / 1000)
            .over(model.count(1));
    model.readsNeighbours = true;
    model.changesBothEnds |= bothEnds;
    if (bothEnds) {
      model.reactions.add(
          ReactionSpec.rate("A B'", Draws.oneOf(random, List.of("B A'", "B' B'")), rate));
    } else {
      model.reactions.add(ReactionSpec.rate("B A'", "B B'", rate));
      model.reactions.add(ReactionSpec.rate("B A'", "A A'", rate.times(name("k'"))));
    }
    return true;
  }

  @Override
  public double chance() {
    return bothEnds ? 0.06 : 0.15;
  }

  @Override
  public String label() {
    return bothEnds ? "Swaps" : "PairReactions";
  }
}
