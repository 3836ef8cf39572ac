package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.BoundModel;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Threshold;
import java.util.Map;
import java.util.Random;

/** Two outcomes on the totals, which one event can meet together. */
final class RivalOutcomes implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    BoundModel start = new BoundModel(model, Map.of());
    double all = start.startingTotal(Features.A.plus(Features.B));
    model.outcomes.put(
        "high", Threshold.reaches(Features.B, level(all * Draws.between(random, 0.4, 0.65))));
    model.outcomes.put(
        "low",
        random.nextBoolean()
            ? Threshold.vanishes(Features.A)
            : Threshold.fallsTo(Features.A, level(all * Draws.between(random, 0.25, 0.5))));
    return true;
  }

  private static double level(double near) {
    return Math.floor(near) + 0.4;
  }
}
