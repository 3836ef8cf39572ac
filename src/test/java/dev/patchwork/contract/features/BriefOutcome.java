package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Occasion;
import dev.patchwork.contract.reference.Term;
import dev.patchwork.contract.reference.Threshold;
import java.util.Map;
import java.util.Random;

/** An outcome that an intervention undoes at the instant at which it is met. */
final class BriefOutcome implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (model.hasSpace() && !model.isSmall()) {
      return false;
    }
    Threshold level = Threshold.reaches(Features.B, 2.25 * model.scale);
    model.outcomes.put("peak", level);
    if (random.nextBoolean()) {
      Map<String, Term> stocking =
          Map.of("B", Features.B.plus(model.count(model.hasSpace() ? 1 : 2)));
      model.interventions.add(
          InterventionSpec.setting(Draws.at(model, random, model.every / 2), stocking)
              .only(name("patch").is(0)));
    }
    model.interventions.add(
        InterventionSpec.setting(new Occasion.Crossing(level), Map.of("B", model.count(1))));
    return true;
  }

  @Override
  public double chance() {
    return 0.1;
  }
}
