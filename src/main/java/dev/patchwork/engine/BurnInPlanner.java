package dev.patchwork.engine;

import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Runs an invasion's resident alone, and goes on from the state in which the mutant has arrived.
 */
final class BurnInPlanner implements ReplicatePlanner {
  private final WindowPlanner alone;
  private final WindowPlanner invaded;
  private final double arrival;
  private WindowPlanner current;
  private long replicate;

  BurnInPlanner(Workload workload, int trial, long replicate, Consumer<Observation> out) {
    alone = new WindowPlanner(workload, trial, replicate, Leg.BURN_IN, out);
    invaded = new WindowPlanner(workload, trial, replicate, Leg.WHOLE, out);
    arrival =
        workload
            .trial(trial, replicate)
            .setup()
            .scenario()
            .run()
            .plan()
            .arrival()
            .orElseThrow()
            .time();
    current = alone;
  }

  @Override
  public boolean serves(int trial, long other) {
    return invaded.serves(trial, other);
  }

  @Override
  public List<BlockCommand> begin(long first, int count, Optional<Snapshot> from) {
    replicate = first;
    current = from.isPresent() && from.get().time() >= arrival ? invaded : alone;
    return current.begin(first, 1, from);
  }

  @Override
  public List<BlockCommand> next(BlockReport[] reports) {
    List<BlockCommand> commands = current.next(reports);
    Optional<Handover> arrived = current.handover();
    if (arrived.isEmpty()) {
      return commands;
    }
    current = invaded;
    return invaded.beginLeg(replicate, 0, arrived);
  }

  @Override
  public double time() {
    return current.time();
  }

  @Override
  public long events() {
    return current.events();
  }

  @Override
  public boolean failed() {
    return current.failed();
  }

  @Override
  public void requestSave() {
    alone.requestSave();
    invaded.requestSave();
  }
}
