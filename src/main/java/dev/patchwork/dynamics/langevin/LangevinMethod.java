package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.MethodTraits.Has;

/** The chemical Langevin equations, in steps that all patches take together. */
public final class LangevinMethod implements Method {
  @Override
  public MethodTraits traits() {
    return new MethodTraits("sde", Has.NOISE, Has.WINDOW, Has.FIXED_STEPS);
  }

  @Override
  public Dynamics compile(TrialSetup setup) {
    return new LangevinDynamics(setup);
  }
}
