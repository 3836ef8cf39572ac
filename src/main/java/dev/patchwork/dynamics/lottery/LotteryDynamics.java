package dev.patchwork.dynamics.lottery;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.InputException;
import dev.patchwork.observation.EventType;
import java.util.List;
import java.util.Optional;

/** The lottery under any of its four methods, with one generation a window. */
public final class LotteryDynamics implements Dynamics, Dynamics.Tabulating {

  private final TrialSetup setup;
  private final Optional<PatchTraits> shared;
  private final List<EventType> eventTypes;
  private final Table table;

  public LotteryDynamics(TrialSetup setup) {
    if (setup.model().species().size() > Variant.LIMIT) {
      throw new InputException("lottery.types has more than " + Variant.LIMIT + " entries");
    }
    this.setup = setup;
    shared = PatchTraits.shared(setup.pointModel());
    table = TraitsCsv.of(setup.model());
    eventTypes = LotteryLog.eventTypes(setup.model());
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    return new LotteryBlock(
        setup, shared, layout.patches(part), new Dispersal(setup.model().space(), layout, outbox));
  }

  @Override
  public Protocol protocol(BlockLayout layout) {
    return new Protocol(Optional.empty(), false, 0, false);
  }

  @Override
  public TrialSetup setup() {
    return setup;
  }

  @Override
  public List<EventType> eventTypes() {
    return eventTypes;
  }

  @Override
  public Table table() {
    return table;
  }
}
