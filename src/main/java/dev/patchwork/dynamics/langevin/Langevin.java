package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.EventType;
import dev.patchwork.dynamics.Layout;
import dev.patchwork.dynamics.Outbox;
import dev.patchwork.dynamics.Setup;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.Ticks;
import java.util.List;
import java.util.Optional;

/**
 * The chemical Langevin equations: Euler–Maruyama steps for the reactions, which alternate with
 * Gaussian fluxes along the links at each window's midpoint.
 */
public final class Langevin implements Dynamics {
  private final Setup setup;
  private final Kinetics kinetics;
  private final double window;

  public Langevin(Setup setup) {
    this.setup = setup;
    kinetics = new Kinetics(setup.world(), Reaction::propensity);
    window = setup.scenario().run().window().orElseThrow();
  }

  /** Says so if counts look too small, or the window too long, for this approximation. */
  public static Optional<String> warning(Setup setup) {
    return new Validity(setup).warning();
  }

  @Override
  public Block block(Layout layout, int part, Outbox outbox) {
    return new LangevinBlock(setup, kinetics, layout, part, outbox);
  }

  @Override
  public Optional<Ticks> exchanges() {
    return Optional.of(new Ticks(window / 2, window));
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
