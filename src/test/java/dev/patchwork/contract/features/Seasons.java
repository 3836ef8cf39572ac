package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ForcingSpec;
import dev.patchwork.contract.reference.ModelSpec;
import java.util.List;
import java.util.Random;

/** A smooth cycle that starts at 0. */
final class Seasons extends ForcedRates {
  @Override
  ForcingSpec forcing(ModelSpec model, Random random) {
    double period = Draws.between(random, 0.7, 1.3);
    return new ForcingSpec(
        "(1 - cos(2 * pi * time / " + period + "))",
        time -> 1 - Math.cos(2 * Math.PI * time / period),
        List.of());
  }
}
