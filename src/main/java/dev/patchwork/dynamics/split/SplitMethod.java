package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.MethodTraits.Has;

/** Exact reactions, and migrants in bulk once a window. */
public final class SplitMethod implements Method {
  @Override
  public MethodTraits traits() {
    return new MethodTraits("split", Has.WHOLE_COUNTS, Has.NOISE, Has.EVENTS, Has.WINDOW);
  }

  @Override
  public Dynamics compile(TrialSetup setup) {
    return new SplitDynamics(setup, null);
  }
}
