package dev.patchwork.engine;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hosts one patch or a block of them, and sends their migrants straight to the neighbours. */
public final class PatchActor extends AbstractBehavior<PatchActor.Command> {

  public sealed interface Command {}

  /** How to reach the other actors. It comes before the first step and never crosses machines. */
  public record Connect(ActorPlacement.Post post) implements Command {}

  public record Step(long number, List<BlockCommand> commands) implements Command {}

  public record Arrivals(long step, int from, Migrants migrants) implements Command {}

  /** To itself: taking in all waiting migrants at once spares running a patch again for each. */
  private record TakeIn() implements Command {}

  private final int block;
  private final BlockHost host;
  private final Consumer<Coordinator.Reported> coordinator;

  /** Migrants wait for their window, which they can overtake, and for others in the mailbox. */
  private final List<Arrivals> waiting = new ArrayList<>();

  private ActorPlacement.@Nullable Post post;
  private long step = -1;

  private PatchActor(
      ActorContext<Command> context,
      Workload workload,
      int block,
      Consumer<Coordinator.Reported> coordinator) {
    super(context);
    this.block = block;
    this.coordinator = coordinator;
    host = new BlockHost(workload, block);
  }

  public static Behavior<Command> create(
      Workload workload, int block, Consumer<Coordinator.Reported> coordinator) {
    return Behaviors.setup(context -> new PatchActor(context, workload, block, coordinator));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Step.class, this::onStep)
        .onMessage(Arrivals.class, this::onArrivals)
        .onMessage(TakeIn.class, this::onTakeIn)
        .onMessage(Connect.class, this::onConnect)
        .build();
  }

  private Behavior<Command> onConnect(Connect connect) {
    post = connect.post();
    return this;
  }

  private Behavior<Command> onStep(Step message) {
    step = message.number();
    report(-1, ActorSupport.surviving(() -> host.perform(message.commands())));
    if (!waiting.isEmpty()) {
      getContext().getSelf().tell(new TakeIn());
    }
    return this;
  }

  private Behavior<Command> onArrivals(Arrivals arrivals) {
    if (waiting.isEmpty() && arrivals.step() == step) {
      getContext().getSelf().tell(new TakeIn());
    }
    waiting.add(arrivals);
    return this;
  }

  private Behavior<Command> onTakeIn(TakeIn unused) {
    List<Migrants> batches = new ArrayList<>(waiting.size());
    waiting.forEach(arrivals -> batches.add(arrivals.migrants()));
    BlockReport report = ActorSupport.surviving(() -> host.receive(batches));
    waiting.forEach(arrivals -> report(arrivals.from(), report));
    waiting.clear();
    return this;
  }

  private void report(int receivedFrom, BlockReport report) {
    List<MigrantOutbox.Parcel> parcels = host.outgoing();
    int[] sentTo = new int[parcels.size()];
    for (int i = 0; i < sentTo.length; i++) {
      sentTo[i] = parcels.get(i).block();
      Objects.requireNonNull(post)
          .send(sentTo[i], new Arrivals(step, block, parcels.get(i).migrants()));
    }
    parcels.clear();
    coordinator.accept(new Coordinator.Reported(block, receivedFrom, sentTo, report));
  }
}
