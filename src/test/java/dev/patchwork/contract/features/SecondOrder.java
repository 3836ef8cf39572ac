package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.Term;
import java.util.List;
import java.util.Random;

/** Mass action between two individuals, of one species or of two. */
final class SecondOrder implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    Term rate = number(Draws.between(random, 0.1, 0.25)).over(model.count(1));
    model.reactions.add(ReactionSpec.rate("A A", Draws.oneOf(random, List.of("B", "A B")), rate));
    model.reactions.add(ReactionSpec.rate("A B", "B B", rate));
    return true;
  }
}
