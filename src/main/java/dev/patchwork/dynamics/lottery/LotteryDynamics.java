package dev.patchwork.dynamics.lottery;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.EventType;
import dev.patchwork.dynamics.Exchanges;
import dev.patchwork.dynamics.Layout;
import dev.patchwork.dynamics.Outbox;
import dev.patchwork.dynamics.Setup;
import dev.patchwork.model.InputException;
import java.util.List;
import java.util.Optional;

/** The lottery under any of its four methods, with one generation a window. */
public final class LotteryDynamics implements Dynamics {

  private final Setup setup;
  private final Optional<Traits> shared;
  private final List<EventType> eventTypes;

  public LotteryDynamics(Setup setup) {
    if (setup.scenario().species().size() > Variant.LIMIT) {
      throw new InputException("lottery.types has more than " + Variant.LIMIT + " entries");
    }
    this.setup = setup;
    shared = Traits.shared(setup.world());
    eventTypes = LotteryLog.eventTypes(setup.scenario());
  }

  @Override
  public Block block(Layout layout, int part, Outbox outbox) {
    return new LotteryBlock(
        setup,
        shared,
        layout.patches(part),
        new Dispersal(setup.scenario().space(), layout, outbox));
  }

  @Override
  public Optional<Exchanges> exchanges() {
    return Optional.of(Exchanges.generations(setup.scenario()));
  }

  @Override
  public int measures() {
    return setup.scenario().species().size() + TraitTable.MEASURES;
  }

  @Override
  public List<EventType> eventTypes() {
    return eventTypes;
  }

  @Override
  public Optional<Table> table() {
    return Optional.of(TraitTable.of(setup.scenario()));
  }
}
