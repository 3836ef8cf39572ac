package dev.patchwork.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import dev.patchwork.engine.ActorPlacement;
import dev.patchwork.engine.BlockCommand;
import dev.patchwork.engine.Coordinator;
import dev.patchwork.engine.CoordinatorPool;
import dev.patchwork.engine.EngineSupervisor;
import dev.patchwork.engine.PatchActor;
import dev.patchwork.engine.Workload;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.LoggerFactory;

/** The driver's side of a cut grid: one coordinator, whose patch actors are on the workers. */
final class RemotePlacement implements ActorPlacement.Post {
  private final int pool;
  private final GridCut cut;
  private final MessageSender mail;
  private final ActorRef<EngineSupervisor.Stop> supervisor;
  private final CompletableFuture<ActorRef<Coordinator.Command>> coordinator =
      new CompletableFuture<>();
  private final AtomicLong steps = new AtomicLong();
  private final AtomicLong windows = new AtomicLong();

  RemotePlacement(
      int pool,
      GridCut cut,
      Workload workload,
      ClusterNode node,
      CoordinatorPool.Listener listener) {
    this.pool = pool;
    this.cut = cut;
    mail = node;
    Behavior<Coordinator.Command> behavior =
        Coordinator.create(
            workload,
            Optional.of((context, placed) -> this),
            chunk -> listener.delivered(0, chunk));
    // Not on the compute dispatcher, whose idle threads would take time from workers nearby.
    supervisor =
        node.system()
            .systemActorOf(
                EngineSupervisor.create(
                    context -> coordinator.complete(context.spawn(behavior, "coordinator")),
                    cause -> {
                      listener.broke(cause);
                      coordinator.complete(node.system().deadLetters());
                    }),
                "pool-" + pool,
                Props.empty());
  }

  void tell(Coordinator.Command command) {
    coordinator.join().tell(command);
  }

  @Override
  public void send(int block, PatchActor.Command message) {
    PatchActor.Step step = (PatchActor.Step) message;
    Peer host = cut.host(block);
    mail.add(host, new ClusterMessage.Step(pool, block, step));
    // A step goes to all blocks in turn, so each host gets its share in one packet.
    if (block + 1 == cut.blocks() || !cut.host(block + 1).equals(host)) {
      mail.flush(host);
    }
    if (block == 0) {
      steps.incrementAndGet();
      windows.addAndGet(
          step.commands().stream().filter(BlockCommand.Advance.class::isInstance).count());
    }
  }

  void close() {
    supervisor.tell(EngineSupervisor.Stop.NOW);
    LoggerFactory.getLogger(RemotePlacement.class)
        .debug("Coordinated {} windows in {} steps", windows, steps);
  }
}
