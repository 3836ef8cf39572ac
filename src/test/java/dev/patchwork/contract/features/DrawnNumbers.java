package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.SwitchSpec;
import dev.patchwork.contract.reference.Term;
import java.util.Map;
import java.util.Random;

/**
 * A parameter that each replicate draws, and thinning by draws. At large counts the draws hardly
 * vary.
 */
final class DrawnNumbers implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (model.isSmall()) {
      model.definitions.add("draws.luck = \"binomial(1, 0.4)\"");
      model.switches.add(new SwitchSpec("luck", 0.4, 0, 0));
      model.reactions.add(ReactionSpec.rate("A", "B", name("luck").times(2)));
      model.interventions.add(
          InterventionSpec.keeping(Draws.times(model, random), Map.of("B", number(0.7))));
      model.thinsByDraws = true;
    } else {
      model.definitions.add("draws.luck = \"normal(0.4, 1e-10)\"");
      model.reactions.add(ReactionSpec.rate("A", "B", new Term("luck", values -> 0.4)));
      Term count =
          new Term(
              "round(uniform(" + (model.scale - 0.4) + ", " + (model.scale + 0.4) + "))",
              values -> model.scale);
      model.interventions.add(
          InterventionSpec.setting(Draws.times(model, random), Map.of("B", count)));
    }
    return true;
  }

  @Override
  public double chance() {
    return 0.08;
  }
}
