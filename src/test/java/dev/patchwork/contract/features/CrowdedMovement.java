package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Term;
import java.util.Random;

/** A movement rate that reads the counts of the patch that is left. */
final class CrowdedMovement implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (!model.hasSpace()) {
      return false;
    }
    Term crowd = Features.A.plus(Features.B);
    model.movement.put("A", name("m").times(crowd.times(1.5).over(crowd.plus(model.count(3)))));
    return true;
  }
}
