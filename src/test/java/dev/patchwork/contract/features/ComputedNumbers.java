package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Occasion;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.Term;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A time that follows a swept parameter, and coefficients that are names. */
final class ComputedNumbers implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    model.parameters.put("wait", number(3));
    model.parameters.put("two", number(2));
    model.namesCoefficients = true;
    model.sweep.put("wait", List.of(model.every - 7.0, 2.0 * model.every + 9));
    Term time =
        new Term(
            "wait * " + model.timeScale.tickMillis() + " / " + model.timeScale.unitMillis(),
            values -> values.get("wait"));
    model.interventions.add(
        InterventionSpec.keeping(new Occasion.Listed(List.of(time)), Map.of("A", number(0.5))));
    model.reactions.add(ReactionSpec.rate("A A", "B B", number(0.1 / model.scale)));
    return true;
  }

  @Override
  public double chance() {
    return 0.05;
  }
}
