package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ForcingSpec;
import dev.patchwork.contract.reference.ModelSpec;
import java.util.List;
import java.util.Random;

/** A rate that is 0 but for a moment shorter than a window. */
final class NarrowPulse extends ForcedRates {
  @Override
  ForcingSpec forcing(ModelSpec model, Random random) {
    int start = model.every - random.nextInt(4, 20);
    double from = model.timeScale.time(start);
    double to = model.timeScale.time(start + 1);
    double height = Math.floor(0.18 / (to - from));
    return new ForcingSpec(
        "if(time >= " + from + " && time < " + to + ", " + height + ", 0)",
        time -> time >= from && time < to ? height : 0,
        List.of(start, start + 1));
  }
}
