package dev.patchwork.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Coordinators and their patch actors in an actor system of this process. */
public final class LocalRunnerPool implements RunnerPool {
  private final ActorSystem<Void> system;
  private final List<Runner> runners;
  private final int blocks;

  /** With {@code hosted}, each coordinator hosts the layout's only block itself. */
  public LocalRunnerPool(
      Workload workload, int coordinators, int threads, boolean hosted, Listener listener) {
    blocks = workload.layout().blocks();
    long actors = (long) coordinators * blocks;
    Config config = ActorSupport.config((int) Math.min(threads, actors));
    Optional<ActorPlacement> placement =
        hosted ? Optional.empty() : Optional.of(ActorPlacement::locally);
    CompletableFuture<List<Runner>> started = new CompletableFuture<>();
    Behavior<Void> guardian =
        Behaviors.setup(
            context -> {
              started.complete(spawn(context, workload, coordinators, placement, listener));
              return Behaviors.receive(Void.class)
                  .onSignal(
                      Terminated.class,
                      signal -> {
                        listener.broke(
                            signal instanceof ChildFailed failed
                                ? ActorSupport.explain(failed.getCause())
                                : "a coordinator stopped");
                        return Behaviors.same();
                      })
                  .build();
            });
    system = ActorSystem.create(guardian, "patchwork", config);
    system
        .getWhenTerminated()
        .whenComplete(
            (done, failure) -> {
              started.complete(List.of());
              listener.broke("the actor system stopped, most likely out of memory");
            });
    runners = started.join();
  }

  private static List<Runner> spawn(
      ActorContext<Void> context,
      Workload workload,
      int coordinators,
      Optional<ActorPlacement> placement,
      Listener listener) {
    List<Runner> spawned = new ArrayList<>();
    for (int i = 0; i < coordinators; i++) {
      int index = i;
      ActorRef<Coordinator.Command> coordinator =
          context.spawn(
              Coordinator.create(workload, placement, chunk -> listener.delivered(index, chunk)),
              "coordinator-" + i,
              ActorSupport.COMPUTE);
      context.watch(coordinator);
      spawned.add(Coordinator.runner(coordinator::tell));
    }
    return List.copyOf(spawned);
  }

  @Override
  public List<Runner> runners() {
    return runners;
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
