package dev.patchwork.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.ActorContext;
import dev.patchwork.actors.ActorPlacement;
import dev.patchwork.actors.Coordinator;
import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.actors.EngineSupervisor;
import dev.patchwork.actors.Order;
import dev.patchwork.actors.PatchActor;
import dev.patchwork.actors.Runner;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.simulation.BlockCommand;
import dev.patchwork.simulation.CompiledModels;
import dev.patchwork.study.Trials;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.LoggerFactory;

/** The driver's side of a cut grid: one coordinator, whose patch actors are on the workers. */
final class RemotePlacement implements ActorPlacement, ActorPlacement.Post {
  private final int pool;
  private final GridCut cut;
  private final MessageSender mail;
  private final BlockLayout layout;
  private final ActorRef<EngineSupervisor.Stop> supervisor;
  private final CompletableFuture<Optional<Runner>> runner = new CompletableFuture<>();
  private final CompletableFuture<ActorRef<Coordinator.Command>> coordinator =
      new CompletableFuture<>();
  private final AtomicLong steps = new AtomicLong();
  private final AtomicLong windows = new AtomicLong();

  RemotePlacement(
      int pool, GridCut cut, Trials trials, ClusterNode node, CoordinatorPool.Listener listener) {
    this.pool = pool;
    this.cut = cut;
    mail = node;
    layout = cut.layout(trials);
    supervisor =
        node.system()
            .systemActorOf(
                EngineSupervisor.create(
                    context ->
                        runner.complete(
                            Optional.of(
                                new Runner(
                                    context,
                                    trials,
                                    Optional.of(this),
                                    chunk -> listener.delivered(0, chunk)))),
                    cause -> {
                      listener.broke(cause);
                      runner.complete(Optional.empty());
                      coordinator.complete(node.system().deadLetters());
                    }),
                "pool-" + pool,
                Props.empty());
  }

  @Override
  public BlockLayout layout() {
    return layout;
  }

  /** Not the compute dispatcher, whose idle threads would take time from workers nearby. */
  @Override
  public Props dispatcher() {
    return Props.empty();
  }

  @Override
  public Post place(ActorContext<Coordinator.Command> context, CompiledModels models) {
    coordinator.complete(context.getSelf());
    return this;
  }

  void order(Order order) {
    runner.join().ifPresent(found -> found.accept(order));
  }

  void tell(Coordinator.Reported reported) {
    coordinator.join().tell(reported);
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
    runner.join().ifPresent(Runner::close);
    supervisor.tell(EngineSupervisor.Stop.NOW);
    LoggerFactory.getLogger(RemotePlacement.class)
        .debug("Coordinated {} windows in {} steps", windows, steps);
  }
}
