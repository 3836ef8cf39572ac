package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import java.util.Random;

/** Confines the interventions with {@code where}. */
final class LocalInterventions implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (!model.hasSpace() || model.interventions.isEmpty()) {
      return false;
    }
    model.interventions.replaceAll(intervention -> intervention.only(Draws.place(model, random)));
    return true;
  }

  @Override
  public double chance() {
    return 0.5;
  }
}
