package dev.patchwork.dynamics.lottery;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.InputException;
import dev.patchwork.observation.EventType;
import java.util.List;
import java.util.Optional;

/** The lottery under any of its four methods, with one generation a window. */
public final class LotteryDynamics implements Dynamics {

  private final TrialSetup setup;
  private final Optional<PatchTraits> shared;
  private final List<EventType> eventTypes;

  public LotteryDynamics(TrialSetup setup) {
    if (setup.scenario().species().size() > Variant.LIMIT) {
      throw new InputException("lottery.types has more than " + Variant.LIMIT + " entries");
    }
    this.setup = setup;
    shared = PatchTraits.shared(setup.pointModel());
    eventTypes = LotteryLog.eventTypes(setup.scenario());
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    return new LotteryBlock(
        setup,
        shared,
        layout.patches(part),
        new Dispersal(setup.scenario().space(), layout, outbox));
  }

  @Override
  public Optional<ExchangeTimes> exchanges() {
    return Optional.of(ExchangeTimes.generations());
  }

  @Override
  public int measures() {
    return setup.scenario().measures() + TraitsCsv.MEASURES;
  }

  @Override
  public List<EventType> eventTypes() {
    return eventTypes;
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(TraitsCsv.of(setup.scenario()));
  }
}
