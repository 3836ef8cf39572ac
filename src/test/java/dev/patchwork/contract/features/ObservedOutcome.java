package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.BoundModel;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Term;
import dev.patchwork.contract.reference.Threshold;
import java.util.Map;
import java.util.Random;

/** An outcome on a mean over the patches, which is summed in fractions. */
final class ObservedOutcome implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (!model.outcomes.isEmpty()) {
      return false;
    }
    int patches = model.space.patches();
    double all = new BoundModel(model, Map.of()).startingTotal(Features.A.plus(Features.B));
    model.definitions.add("observables { seen = \"" + 10 * patches + " * average(B / 10)\" }");
    double level = Math.floor(all * Draws.between(random, 0.4, 0.65)) + 0.4;
    model.outcomes.put("seen", Threshold.reaches(new Term("seen", Features.B.function()), level));
    return true;
  }

  @Override
  public double chance() {
    return 0.1;
  }
}
