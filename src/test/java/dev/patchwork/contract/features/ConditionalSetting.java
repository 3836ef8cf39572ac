package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Occasion;
import dev.patchwork.contract.reference.Term;
import dev.patchwork.contract.reference.Threshold;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A {@code when} that sets a parameter or the counts. */
final class ConditionalSetting implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    Threshold threshold =
        random.nextBoolean()
            ? Draws.riseOfB(model, random)
            : Threshold.fallsTo(Features.A, 2.6 * model.scale);
    Map<String, Term> set =
        Draws.oneOf(
            random,
            List.of(
                Map.of("k", number(0.1)),
                Map.of("b", number(1.5)),
                Map.of(
                    "A", Features.A.plus(Features.B), "B", model.count(model.isSmall() ? 0 : 1))));
    model.interventions.add(InterventionSpec.setting(new Occasion.Crossing(threshold), set));
    return true;
  }
}
