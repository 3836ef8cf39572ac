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
import dev.patchwork.observation.EventType;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.List;
import java.util.Optional;

/**
 * The chemical Langevin equations: Euler–Maruyama steps for the reactions, which alternate with
 * Gaussian fluxes along the links at each window's midpoint.
 */
public final class LangevinDynamics implements Dynamics {
  private final TrialSetup setup;
  private final ContinuousRates rateLaws;
  private final ExchangeTimes exchanges;
  private final Optional<LinkTerms> linked;
  private final ValidityMonitor.Model watched;

  public LangevinDynamics(TrialSetup setup) {
    this.setup = setup;
    linked = LinkTerms.of(setup.pointModel());
    rateLaws = new ContinuousRates(setup.pointModel(), Reaction::propensity);
    exchanges = ExchangeTimes.of(setup.scenario());
    watched = new ValidityMonitor.Model(setup.scenario(), rateLaws);
  }

  /** Says so if counts look too small, or the window too long, in one of so many trials. */
  public static Optional<String> warning(TrialSetup setup, int trials) {
    // One average patch says little where patches act on each other.
    return setup.scenario().neighbourhood().isPresent()
            || setup.scenario().forcing().transfers().isPresent()
        ? Optional.empty()
        : new ValidityForecast(setup, trials).warning();
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    return new LangevinBlock(
        setup, rateLaws, exchanges, new ValidityMonitor(watched), layout, part, outbox, linked);
  }

  @Override
  public Optional<ExchangeTimes> exchanges() {
    return Optional.of(exchanges);
  }

  @Override
  public List<RunWarning> warnings(ValidityReadings readings) {
    return DriftWarnings.addedTo(
        new LangevinWarnings(setup.scenario(), watched).warnings(readings),
        setup.scenario(),
        readings);
  }

  @Override
  public int sharingRounds() {
    return linked.map(LinkTerms::depth).orElse(0);
  }

  @Override
  public int measures() {
    return setup.scenario().measures();
  }

  @Override
  public List<EventType> eventTypes() {
    return EventType.common(setup.scenario());
  }
}
