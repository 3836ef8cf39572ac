package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.MethodTraits.Has;

/** Every reaction and every hop is an event at its own time. */
public final class ExactMethod implements Method {
  @Override
  public MethodTraits traits() {
    return new MethodTraits("exact", Has.WHOLE_COUNTS, Has.NOISE, Has.EVENTS);
  }

  @Override
  public Dynamics compile(TrialSetup setup) {
    return new ExactDynamics(setup, null);
  }
}
