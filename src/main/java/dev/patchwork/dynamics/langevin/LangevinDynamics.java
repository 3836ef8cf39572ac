package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.neighbours.LinkTerms;
import dev.patchwork.dynamics.steps.StepNeeds;
import java.util.Optional;

/* * The chemical Langevin equations: second-order steps for the reactions, which alternate with Gaussian fluxes along the links at each window's midpoint.
 */
final class LangevinDynamics implements Dynamics {
  private final TrialSetup setup;
  private final StepNeeds needs;
  private final Optional<LinkTerms> linked;

  LangevinDynamics(TrialSetup setup) {
    this.setup = setup;
    linked = LinkTerms.of(setup.pointModel());
    needs = StepNeeds.of(setup).orElseThrow();
  }

  @Override
  public TrialSetup setup() {
    return setup;
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    return new LangevinBlock(setup, needs, layout, part, outbox, linked);
  }

  @Override
  public Protocol protocol(BlockLayout layout) {
    return new Protocol(Optional.of(needs), false, linked.map(LinkTerms::depth).orElse(0), false);
  }
}
