package dev.patchwork.engine;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.observation.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Ends a {@link Leg} at its level or with its {@link LegEnd}'s change, and saves the state that the
 * next one starts from.
 */
final class LegCloser {
  private final LegEnd end;
  private final TrialSetup setup;
  private final ReplicateObserver observer;
  private final Settlement settlement;
  private final Consumer<WindowPhase> enter;

  LegCloser(
      LegEnd end,
      TrialSetup setup,
      ReplicateObserver observer,
      Settlement settlement,
      Consumer<WindowPhase> enter) {
    this.end = end;
    this.setup = setup;
    this.observer = observer;
    this.settlement = settlement;
    this.enter = enter;
  }

  /** Whether the change is due, which needs a census of every patch. */
  boolean isDue(double time) {
    return time == end.time();
  }

  Optional<Observation> review(double[] totals) {
    return end.review(setup, totals).map(Observation.Warned::new);
  }

  /** Asks for the state as it is. */
  List<BlockCommand> save(List<BlockCommand> commands, double time) {
    commands.add(new BlockCommand.Collect(time, true, true));
    enter.accept(new WindowPhase.HandingOver());
    return commands;
  }

  /** Makes the change first; empty if it cannot be made, which is the outcome {@link #failure}. */
  Optional<List<BlockCommand>> changeAndSave(double time, BlockReport[] census, long key) {
    return end.change(setup, observer.rows(census), key)
        .map(
            change ->
                settlement.settle(
                    new ArrayList<>(),
                    new BlockCommand.Settle(time, false, change),
                    commands -> save(commands, time)));
  }

  int failure() {
    return end.failure();
  }

  /** Takes the answers to {@link #save}. */
  List<BlockCommand> saved(double time, long events, BlockReport[] reports, double[] environment) {
    observer.take(reports, List.of());
    enter.accept(
        new WindowPhase.HandedOver(
            new Handover(
                observer.snapshot(time, events, reports),
                observer.totals(time, reports),
                environment)));
    return List.of();
  }
}
