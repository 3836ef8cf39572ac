package dev.patchwork.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Coordinators and their patch actors in an actor system of this process. */
public final class LocalCoordinatorPool implements CoordinatorPool {
  private final ActorSystem<EngineSupervisor.Stop> system;
  private final List<Consumer<Coordinator.Command>> coordinators;
  private final int blocks;

  /** With {@code hosted}, each coordinator hosts the layout's only block itself. */
  public LocalCoordinatorPool(
      Workload workload, int coordinators, int threads, boolean hosted, Listener listener) {
    blocks = workload.layout().blocks();
    long actors = (long) coordinators * blocks;
    Config config = ActorSupport.config(threads, actors);
    Optional<ActorPlacement> placement =
        hosted ? Optional.empty() : Optional.of(ActorPlacement::locally);
    CompletableFuture<List<Consumer<Coordinator.Command>>> started = new CompletableFuture<>();
    Behavior<EngineSupervisor.Stop> guardian =
        EngineSupervisor.create(
            context ->
                started.complete(spawn(context, workload, coordinators, placement, listener)),
            cause -> {
              listener.broke(cause);
              started.complete(List.of());
            });
    system = ActorSystem.create(guardian, "patchwork", config);
    system
        .getWhenTerminated()
        .whenComplete(
            (done, failure) -> {
              started.complete(List.of());
              listener.broke("the actor system stopped, most likely out of memory");
            });
    this.coordinators = started.join();
  }

  private static List<Consumer<Coordinator.Command>> spawn(
      ActorContext<EngineSupervisor.Stop> context,
      Workload workload,
      int coordinators,
      Optional<ActorPlacement> placement,
      Listener listener) {
    List<Consumer<Coordinator.Command>> spawned = new ArrayList<>();
    for (int i = 0; i < coordinators; i++) {
      int index = i;
      ActorRef<Coordinator.Command> coordinator =
          context.spawn(
              Coordinator.create(workload, placement, chunk -> listener.delivered(index, chunk)),
              "coordinator-" + i,
              ActorSupport.COMPUTE);

      spawned.add(coordinator::tell);
    }
    return List.copyOf(spawned);
  }

  @Override
  public List<Consumer<Coordinator.Command>> coordinators() {
    return coordinators;
  }

  @Override
  public int actors() {
    return blocks;
  }

  @Override
  public void close() {
    system.terminate();
  }
}
