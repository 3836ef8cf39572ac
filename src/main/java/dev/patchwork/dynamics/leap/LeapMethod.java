package dev.patchwork.dynamics.leap;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.exact.ExactDynamics;
import dev.patchwork.dynamics.split.SplitDynamics;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.MethodTraits.Has;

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
}
