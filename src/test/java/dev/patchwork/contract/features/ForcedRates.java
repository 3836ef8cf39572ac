package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.ForcingSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.Term;
import java.util.Random;

/** A reaction, and perhaps movement, that follows a function of time. */
abstract class ForcedRates implements Feature {
  /** From 0 to about 1, or higher if briefly. */
  abstract ForcingSpec forcing(ModelSpec model, Random random);

  @Override
  public boolean addTo(ModelSpec model, Random random) {
    ForcingSpec course = forcing(model, random);
    model.forcings.add(course);
    Term forcing = course.term();
    model.reactions.add(ReactionSpec.rate("A", "B", forcing));
    if (model.hasSpace() && random.nextBoolean()) {
      model.movement.merge(
          "B", forcing.over(number(Math.ceil(model.space.largestOutflow()))), Term::plus);
    }
    return true;
  }

  @Override
  public double chance() {
    return 0.08;
  }
}
