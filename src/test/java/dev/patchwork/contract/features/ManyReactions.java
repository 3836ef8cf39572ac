package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import java.util.Collections;
import java.util.Random;

/** Cuts the reactions into unequal parts, more than the 32 that the direct kernel takes. */
final class ManyReactions implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    while (model.reactions.size() <= 32) {
      // Taking them in turn keeps every part large enough to be missed.
      ReactionSpec whole = model.reactions.remove(0);
      double share = Draws.between(random, 0.3, 0.7);
      model.reactions.add(whole.times(number(share)));
      model.reactions.add(whole.times(number(Math.rint(100 - 100 * share) / 100)));
    }
    Collections.shuffle(model.reactions, random);
    return true;
  }

  @Override
  public double chance() {
    return 0.2;
  }
}
