package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Term;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** {@code set} of counts at set times, also together with {@code keep}. */
final class TimedCounts implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    Map<String, Term> set =
        Draws.oneOf(
            random,
            List.of(
                Map.of("A", Features.B, "B", Features.A),
                Map.of("A", Features.A.plus(model.count(1))),
                Map.of("B", model.count(1))));
    Map<String, Term> keep = random.nextInt(3) == 0 ? Map.of("A", number(0.7)) : Map.of();
    model.interventions.add(
        new InterventionSpec(Draws.times(model, random), Optional.empty(), set, keep));
    return true;
  }
}
