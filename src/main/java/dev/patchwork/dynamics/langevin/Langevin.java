package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.EventType;
import dev.patchwork.dynamics.Exchanges;
import dev.patchwork.dynamics.Layout;
import dev.patchwork.dynamics.Outbox;
import dev.patchwork.dynamics.Readings;
import dev.patchwork.dynamics.Setup;
import dev.patchwork.dynamics.Warning;
import dev.patchwork.model.Reaction;
import java.util.List;
import java.util.Optional;

/**
 * The chemical Langevin equations: Euler–Maruyama steps for the reactions, which alternate with
 * Gaussian fluxes along the links at each window's midpoint.
 */
public final class Langevin implements Dynamics {
  private final Setup setup;
  private final Kinetics kinetics;
  private final Exchanges exchanges;
  private final ValidityWatch.Model watched;

  public Langevin(Setup setup) {
    this.setup = setup;
    kinetics = new Kinetics(setup.world(), Reaction::propensity);
    exchanges = Exchanges.of(setup.scenario());
    watched = new ValidityWatch.Model(setup.scenario(), kinetics);
  }

  /** Says so if counts look too small, or the window too long, for this approximation. */
  public static Optional<String> warning(Setup setup) {
    return new Validity(setup).warning();
  }

  @Override
  public Block block(Layout layout, int part, Outbox outbox) {
    return new LangevinBlock(
        setup, kinetics, exchanges, new ValidityWatch(watched), layout, part, outbox);
  }

  @Override
  public Optional<Exchanges> exchanges() {
    return Optional.of(exchanges);
  }

  @Override
  public List<Warning> warnings(Readings readings) {
    return watched.warnings(readings);
  }

  @Override
  public int measures() {
    return setup.scenario().columns().size();
  }

  @Override
  public List<EventType> eventTypes() {
    return EventType.common(setup.scenario());
  }
}
