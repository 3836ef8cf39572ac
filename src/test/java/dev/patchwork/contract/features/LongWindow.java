package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A window that is far too long, from the start or from some later time. */
final class LongWindow implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (!model.hasSpace()) {
      return false;
    }
    model.window = Draws.oneOf(random, List.of(0.08, 0.08, 0.6, 1.6));
    if (model.window < 0.1) {
      model.interventions.add(
          InterventionSpec.setting(
              Draws.at(model, random, model.every), Map.of("m", name("m").times(7))));
    }
    return true;
  }

  @Override
  public double chance() {
    return 0.03;
  }
}
