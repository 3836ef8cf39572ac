package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.Term;
import java.util.Random;

/** Deaths, with logistic births or immigration where the states stay few enough. */
final class BirthsAndDeaths implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    model.reactions.add(ReactionSpec.rate("B", "", number(Draws.between(random, 0.2, 0.5))));
    if (model.isSmall() && model.space.patches() > 2) {
      return true;
    }
    Term room = number(1).minus(Features.A.plus(Features.B).over(model.count(6))).atLeast(0);
    model.reactions.add(
        random.nextBoolean()
            ? ReactionSpec.propensity("A", "A A", Features.A.times(room))
            : ReactionSpec.rate("", "A", model.count(1).times(0.5)));
    return true;
  }
}
