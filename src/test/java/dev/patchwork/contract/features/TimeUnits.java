package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.TimeScale;
import java.util.List;
import java.util.Random;

/** A time unit, with times written in others that do not convert to it exactly in binary. */
final class TimeUnits implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    model.timeScale =
        Draws.oneOf(
            random,
            List.of(
                TimeScale.of("minutes", 250),
                TimeScale.of("hours", 20_000),
                TimeScale.of("days", 360_000),
                TimeScale.of("weeks", 3_600_000),
                TimeScale.of("years", 172_800_000)));
    return true;
  }

  @Override
  public double chance() {
    return 0.5;
  }
}
