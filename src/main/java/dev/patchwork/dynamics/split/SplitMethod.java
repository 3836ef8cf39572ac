package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.exact.ExactDynamics;
import dev.patchwork.dynamics.forecast.Lookahead;
import dev.patchwork.dynamics.forecast.MigrantSteps;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.MethodTraits.Has;
import java.util.List;

/** Exact reactions, and migrants in bulk once a window. */
public final class SplitMethod implements Method {
  @Override
  public MethodTraits traits() {
    return new MethodTraits("split", Has.WHOLE_COUNTS, Has.NOISE, Has.EVENTS, Has.WINDOW);
  }

  @Override
  public Dynamics compile(TrialSetup setup) {
    return setup.model().couplesPatches()
        ? new SplitDynamics(setup, null)
        : new ExactDynamics(setup, null);
  }

  @Override
  public List<String> warnings(Lookahead ahead) {
    return MigrantSteps.warning(ahead).stream().toList();
  }
}
