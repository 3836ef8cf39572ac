package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Term;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** {@code keep} at set times, with a probability that may read the counts or the time. */
final class TimedThinning implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    Term one = number(1);
    Term crowded = model.count(4).over(Features.A.plus(model.count(4)));
    Term share =
        Draws.oneOf(random, List.of(number(0.6), crowded, one.over(one.plus(name("time")))));
    Map<String, Term> keep =
        random.nextBoolean() ? Map.of("A", share) : Map.of("A", number(0.8), "B", share);
    model.interventions.add(InterventionSpec.keeping(Draws.times(model, random), keep));
    return true;
  }
}
