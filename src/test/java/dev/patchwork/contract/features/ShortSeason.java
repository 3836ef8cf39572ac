package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Term;
import java.util.Map;
import java.util.Random;

/** A burst of movement that is shorter than a window, with a hop probability of about 0.2. */
final class ShortSeason implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (!model.hasSpace()) {
      return false;
    }
    int start = model.every - random.nextInt(4, 20);
    double rate = Math.floor(2 / model.timeScale.time(1) / model.space.largestOutflow()) / 10;
    model.parameters.put("season", number(0));
    model.movement.merge("A", name("season"), Term::plus);
    model.interventions.add(
        InterventionSpec.setting(Draws.at(model, random, start), Map.of("season", number(rate))));
    model.interventions.add(
        InterventionSpec.setting(Draws.at(model, random, start + 1), Map.of("season", number(0))));
    return true;
  }

  @Override
  public double chance() {
    return 0.12;
  }
}
