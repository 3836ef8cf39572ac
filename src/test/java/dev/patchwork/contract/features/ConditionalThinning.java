package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Occasion;
import java.util.Map;
import java.util.Random;

/** A harvest whenever B reaches a level. */
final class ConditionalThinning implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    Occasion rise = new Occasion.Crossing(Draws.riseOfB(model, random));
    // Left at its level, B would cross it again and again, which only the master equation follows.
    String thinned = model.isSmall() && random.nextBoolean() ? "A" : "B";
    model.interventions.add(InterventionSpec.keeping(rise, Map.of(thinned, number(0.3))));
    return true;
  }
}
