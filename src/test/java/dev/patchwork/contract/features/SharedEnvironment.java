package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.ForcingSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.SwitchSpec;
import dev.patchwork.contract.reference.Term;
import java.util.List;
import java.util.Random;

/**
 * An environment that switches at random. Only the master equation can follow that, so at large
 * counts it switches once, all but surely within a nanosecond of a set time.
 */
final class SharedEnvironment implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    Term wet = name("wet");
    String reactions;
    if (model.isSmall()) {
      model.switches.add(new SwitchSpec("wet", 1, 1.5, 2));
      reactions =
          "{ equation = \"wet -> 0\", rate = 2 }, { equation = \"0 -> wet\", propensity = \"1.5 * (1 - wet)\" }";
    } else {
      int tick = model.every + random.nextInt(3, 20);
      double end = model.timeScale.time(tick);
      ForcingSpec course = new ForcingSpec("wet", time -> time < end ? 1 : 0, List.of(tick));
      model.forcings.add(course);
      wet = course.term();
      reactions = "{ equation = \"wet -> 0\", rate = \"1e10 * (time >= " + end + ")\" }";
    }
    model.definitions.add(
        "environment { species = [wet], initial.wet = 1, reactions = [" + reactions + "] }");
    model.reactions.add(ReactionSpec.rate("A", "B", wet.times(1.5)));
    if (model.hasSpace() && random.nextBoolean()) {
      model.movement.merge(
          "A", wet.over(number(Math.ceil(model.space.largestOutflow()))), Term::plus);
    }
    return true;
  }

  @Override
  public double chance() {
    return 0.1;
  }
}
