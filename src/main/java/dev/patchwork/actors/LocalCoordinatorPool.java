package dev.patchwork.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.study.Trials;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Coordinators and their patch actors in an actor system of this process. */
public final class LocalCoordinatorPool implements CoordinatorPool {
  private static final AtomicLong POOLS = new AtomicLong();

  private final ActorRef<EngineSupervisor.Stop> supervisor;
  private final Runnable stopped;
  private final List<Runner> runners;
  private final int blocks;

  /** Without a layout, each runner hosts all patches itself. */
  public LocalCoordinatorPool(
      Trials trials,
      Optional<BlockLayout> layout,
      int coordinators,
      int threads,
      Listener listener) {
    blocks = layout.map(BlockLayout::blocks).orElse(1);

    Optional<ActorPlacement> placement =
        layout.map(cut -> new ActorPlacement.Local(cut, ActorSupport.COMPUTE));
    CompletableFuture<List<Runner>> started = new CompletableFuture<>();
    Behavior<EngineSupervisor.Stop> guardian =
        EngineSupervisor.create(
            context ->
                started.complete(
                    IntStream.range(0, coordinators)
                        .mapToObj(
                            i ->
                                new Runner(
                                    context,
                                    trials,
                                    placement,
                                    chunk -> listener.delivered(i, chunk)))
                        .toList()),
            cause -> {
              listener.broke(cause);
              started.complete(List.of());
            });
    stopped =
        () -> {
          started.complete(List.of());
          listener.broke("the actor system stopped, most likely out of memory");
        };
    if (layout.isEmpty()) {
      ActorSupport.BEREAVED.add(stopped);
      supervisor =
          ActorSupport.sharedSystem()
              .systemActorOf(guardian, "pool-" + POOLS.incrementAndGet(), Props.empty());
    } else {
      // The threads of patch actors are set for each system.
      ActorSystem<EngineSupervisor.Stop> system =
          ActorSystem.create(
              guardian, "patchwork", ActorSupport.config(threads, (long) coordinators * blocks));
      system.getWhenTerminated().thenRun(stopped);
      supervisor = system;
    }
    runners = started.join();
  }

  @Override
  public List<Consumer<Order>> coordinators() {
    return List.copyOf(runners);
  }

  @Override
  public int actors() {
    return blocks;
  }

  @Override
  public void close() {
    runners.forEach(Runner::close);
    ActorSupport.BEREAVED.remove(stopped);
    supervisor.tell(EngineSupervisor.Stop.NOW);
  }
}
