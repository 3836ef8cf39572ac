package dev.patchwork.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import dev.patchwork.engine.Coordinator;
import dev.patchwork.engine.Crew;
import dev.patchwork.engine.Order;
import dev.patchwork.engine.PatchActor;
import dev.patchwork.engine.Placement;
import dev.patchwork.engine.Workload;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.LoggerFactory;

/** The driver's side of a cut grid: one coordinator, whose patch actors are on the workers. */
final class RemotePlacement implements Placement.Post {
  private final int crew;
  private final Cut cut;
  private final Mail mail;
  private final ActorRef<Overseer.Stop> overseer;
  private final CompletableFuture<ActorRef<Coordinator.Command>> coordinator =
      new CompletableFuture<>();
  private final AtomicLong steps = new AtomicLong();
  private final AtomicLong windows = new AtomicLong();

  RemotePlacement(int crew, Cut cut, Workload workload, Node node, Crew.Listener listener) {
    this.crew = crew;
    this.cut = cut;
    mail = node;
    Behavior<Coordinator.Command> behavior =
        Coordinator.create(
            workload,
            Optional.of((context, placed) -> this),
            piece -> listener.delivered(0, piece));
    // Not on the compute dispatcher, whose idle threads would take time from workers nearby.
    overseer =
        node.system()
            .systemActorOf(
                Overseer.create(
                    context -> coordinator.complete(context.spawn(behavior, "coordinator")),
                    cause -> {
                      listener.broke(cause);
                      coordinator.complete(node.system().deadLetters());
                    }),
                "crew-" + crew,
                Props.empty());
  }

  void tell(Coordinator.Command command) {
    coordinator.join().tell(command);
  }

  @Override
  public void send(int block, PatchActor.Command message) {
    PatchActor.Step step = (PatchActor.Step) message;
    Peer host = cut.host(block);
    mail.add(host, new Message.Step(crew, block, step));
    // A step goes to all blocks in turn, so each host gets its share in one packet.
    if (block + 1 == cut.blocks() || !cut.host(block + 1).equals(host)) {
      mail.flush(host);
    }
    if (block == 0) {
      steps.incrementAndGet();
      windows.addAndGet(step.orders().stream().filter(Order.Advance.class::isInstance).count());
    }
  }

  void close() {
    overseer.tell(Overseer.Stop.NOW);
    LoggerFactory.getLogger(RemotePlacement.class)
        .debug("Coordinated {} windows in {} steps", windows, steps);
  }
}
