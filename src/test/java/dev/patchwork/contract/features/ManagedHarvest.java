package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Occasion;
import dev.patchwork.contract.reference.Threshold;
import java.util.Map;
import java.util.Random;

/** A harvest whose condition may hold from the start, in a season that {@code where} opens. */
final class ManagedHarvest implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    Occasion plenty = new Occasion.Crossing(Threshold.reaches(Features.A, 0.7 * model.scale));
    InterventionSpec harvest = InterventionSpec.keeping(plenty, Map.of("B", number(0.5)));
    if (random.nextBoolean()) {
      model.interventions.add(
          InterventionSpec.setting(Draws.times(model, random), Map.of("b", number(1))));
      harvest = harvest.only(name("b").is(1));
    }
    model.interventions.add(harvest);
    return true;
  }
}
