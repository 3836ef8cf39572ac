package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.neighbours.DriftWarnings;
import dev.patchwork.dynamics.neighbours.LinkTerms;
import dev.patchwork.model.Reaction;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.List;
import java.util.Optional;

/**
 * The chemical Langevin equations: Euler–Maruyama steps for the reactions, which alternate with
 * Gaussian fluxes along the links at each window's midpoint.
 */
final class LangevinDynamics implements Dynamics, Dynamics.Approximating {
  private final TrialSetup setup;
  private final ContinuousRates rateLaws;
  private final ExchangeTimes exchanges;
  private final Optional<LinkTerms> linked;
  private final ValidityMonitor.Watched watched;

  LangevinDynamics(TrialSetup setup) {
    this.setup = setup;
    linked = LinkTerms.of(setup.pointModel());
    rateLaws = new ContinuousRates(setup.pointModel(), Reaction::propensity);
    setup.pointModel().values().follow(rateLaws::bind);
    exchanges = ExchangeTimes.of(setup.model());
    watched = new ValidityMonitor.Watched(setup.model(), rateLaws);
  }

  @Override
  public TrialSetup setup() {
    return setup;
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    return new LangevinBlock(
        setup, rateLaws, exchanges, new ValidityMonitor(watched), layout, part, outbox, linked);
  }

  @Override
  public Protocol protocol(BlockLayout layout) {
    return new Protocol(
        Optional.of(exchanges), false, false, linked.map(LinkTerms::depth).orElse(0), false);
  }

  @Override
  public List<RunWarning> warnings(ValidityReadings readings) {
    return DriftWarnings.addedTo(
        new LangevinWarnings(setup.model(), watched).warnings(readings), setup.model(), readings);
  }
}
