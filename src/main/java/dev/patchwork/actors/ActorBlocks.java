package dev.patchwork.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.model.Goal;
import dev.patchwork.simulation.BlockCommand;
import dev.patchwork.simulation.BlockReport;
import dev.patchwork.simulation.Blocks;
import dev.patchwork.simulation.CompiledModels;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Blocks that live in patch actors. The coordinator takes all the steps of an advance, and only
 * then wakes the caller, so a window costs no hand-off.
 */
final class ActorBlocks implements Blocks {
  private final BlockLayout layout;
  private final ActorRef<Coordinator.Command> coordinator;
  private final List<BlockCommand> waiting = new ArrayList<>();
  private volatile CompletableFuture<Void> done = new CompletableFuture<>();
  private volatile boolean cancelled;

  ActorBlocks(
      ActorContext<EngineSupervisor.Stop> parent, ActorPlacement placement, CompiledModels models) {
    layout = placement.layout();
    coordinator =
        parent.spawnAnonymous(Coordinator.create(placement, models), placement.dispatcher());
  }

  @Override
  public BlockLayout layout() {
    return layout;
  }

  @Override
  public void use(Goal goal, double[] values) {
    waiting.add(new BlockCommand.Use(goal, values.clone()));
  }

  @Override
  public void perform(List<BlockCommand> first, Function<BlockReport[], List<BlockCommand>> next) {
    if (first.isEmpty()) {
      return;
    }
    waiting.addAll(first);
    done = new CompletableFuture<>();
    coordinator.tell(new Coordinator.Run(List.copyOf(waiting), next, done));
    waiting.clear();
    if (cancelled) {
      cancel();
    }
    done.join();
  }

  void cancel() {
    cancelled = true;
    done.cancel(false);
  }
}
