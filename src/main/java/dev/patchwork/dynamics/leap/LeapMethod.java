package dev.patchwork.dynamics.leap;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.exact.ExactDynamics;
import dev.patchwork.dynamics.forecast.Lookahead;
import dev.patchwork.dynamics.forecast.MigrantSteps;
import dev.patchwork.dynamics.split.SplitDynamics;
import dev.patchwork.model.Definition;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.MethodTraits.Has;
import dev.patchwork.model.Model;
import java.util.ArrayList;
import java.util.List;

/** As split, with leaps over many reactions where counts are large. */
public final class LeapMethod implements Method {
  @Override
  public MethodTraits traits() {
    return new MethodTraits("leap", Has.WHOLE_COUNTS, Has.NOISE, Has.EVENTS, Has.WINDOW, Has.LEAPS);
  }

  @Override
  public Dynamics compile(TrialSetup setup) {
    return setup.model().space().patches() > 1
        ? new SplitDynamics(setup, LeapModel::new)
        : new ExactDynamics(setup, LeapModel::new);
  }

  @Override
  public List<String> warnings(Lookahead ahead) {
    List<String> warnings = new ArrayList<>();
    if (ahead.model().space().patches() > 1) {
      warnings.addAll(LeapWarnings.inSpace(ahead.model(), ahead.outcomes()));
    }
    MigrantSteps.warning(ahead).ifPresent(warnings::add);
    ahead.stepError(LeapSteps::new).ifPresent(warnings::add);
    return warnings;
  }

  @Override
  public boolean suits(Model model, List<Definition> outcomes) {
    return model.space().patches() == 1
        || outcomes.stream()
            .noneMatch(
                outcome ->
                    LeapWarnings.isOnAbundant(outcome.formula(), model.numerics().tolerance()));
  }
}
