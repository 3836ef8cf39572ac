package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import java.util.List;
import java.util.Random;

/** A sweep over one parameter or two. */
final class SweptParameters implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    model.sweep.put("k", List.of(0.75, 0.4));
    if (random.nextInt(3) == 0) {
      model.sweep.put("b", List.of(0.2, 0.9));
    }
    return true;
  }

  @Override
  public double chance() {
    return 0.12;
  }
}
