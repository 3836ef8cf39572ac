package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;

import dev.patchwork.contract.reference.ModelSpec;
import java.util.Collections;
import java.util.Random;

/** Adds bystanders, to more than the 16 species that the direct kernel takes. One is a catalyst. */
final class ManySpecies implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    for (int i = 1; model.species.size() <= 16; i++) {
      model.species.add("C" + i);
      model.initial.put("C" + i, model.count(i));
    }
    Collections.shuffle(model.species, random);
    int catalyst = random.nextInt(1, 10);
    model.reactions.set(
        0, model.reactions.get(0).times(name("C" + catalyst).over(model.count(catalyst))));
    return true;
  }

  @Override
  public double chance() {
    return 0.1;
  }
}
