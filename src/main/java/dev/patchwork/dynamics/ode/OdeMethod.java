package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.MethodTraits;
import java.util.Optional;

/** The deterministic limit. It is one coupled system, so its layout has one block. */
public final class OdeMethod implements Method {
  @Override
  public MethodTraits traits() {
    return MethodTraits.RATE_EQUATIONS;
  }

  @Override
  public Dynamics compile(TrialSetup setup) {
    return new OdeDynamics(setup, OdeSolver.rates(setup));
  }

  private record OdeDynamics(TrialSetup setup, ContinuousRates rates) implements Dynamics {
    @Override
    public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
      return new OdeBlock(setup, rates);
    }

    @Override
    public Protocol protocol(BlockLayout layout) {
      return new Protocol(Optional.empty(), false, 0, true);
    }
  }
}
