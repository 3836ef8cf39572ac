package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.observation.EventType;
import java.util.List;
import java.util.Optional;

/** The deterministic limit. It is one coupled system, so its layout has one block. */
public final class OdeDynamics implements Dynamics {
  private final TrialSetup setup;

  public OdeDynamics(TrialSetup setup) {
    this.setup = setup;
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    return new OdeBlock(setup);
  }

  @Override
  public Optional<ExchangeTimes> exchanges() {
    return Optional.empty();
  }

  @Override
  public int measures() {
    return setup.scenario().measures();
  }

  @Override
  public List<EventType> eventTypes() {
    return EventType.common(setup.scenario());
  }

  /** X == 10 holds only between two states that can be computed. */
  @Override
  public boolean findsOutcomes() {
    return true;
  }

  @Override
  public boolean savesState() {
    return false;
  }

  @Override
  public boolean followsTimetable() {
    return true;
  }
}
