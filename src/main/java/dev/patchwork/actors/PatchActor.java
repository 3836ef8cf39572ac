package dev.patchwork.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ExtensibleBehavior;
import akka.actor.typed.Signal;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.simulation.BlockCommand;
import dev.patchwork.simulation.BlockHost;
import dev.patchwork.simulation.BlockReport;
import dev.patchwork.simulation.CompiledModels;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hosts one patch or a block of them, and sends their migrants straight to the neighbours. */
public final class PatchActor extends ExtensibleBehavior<PatchActor.Command> {

  public sealed interface Command {}

  /** How to reach the other actors. It comes before the first step and never crosses machines. */
  public record Connect(ActorPlacement.Post post) implements Command {}

  /** The actor first waits for {@code awaited} batches of the step before, and takes them in. */
  public record Step(long number, int awaited, List<BlockCommand> commands) implements Command {}

  /** Migrants that move in bulk land only after their window, and so need no answer. */
  public record Arrivals(long step, boolean needAnswer, Migrants migrants) implements Command {}

  /** To itself: taking in all waiting migrants at once spares running a patch again for each. */
  private record TakeIn() implements Command {}

  private final ActorRef<Command> self;
  private final int block;
  private final BlockHost host;
  private final Consumer<Coordinator.Reported> coordinator;

  /** Migrants wait for their window, which they can overtake, and for others in the mailbox. */
  private final List<Arrivals> waiting = new ArrayList<>();

  private ActorPlacement.@Nullable Post post;
  private long step = -1;

  /** The next step, while migrants of the last one are still under way. */
  private @Nullable Step delayed;

  private PatchActor(
      ActorContext<Command> context,
      CompiledModels models,
      BlockLayout layout,
      int block,
      Consumer<Coordinator.Reported> coordinator) {
    self = context.getSelf();
    this.block = block;
    this.coordinator = coordinator;
    host = new BlockHost(models, layout, block);
  }

  public static Behavior<Command> create(
      CompiledModels models,
      BlockLayout layout,
      int block,
      Consumer<Coordinator.Reported> coordinator) {
    return Behaviors.setup(context -> new PatchActor(context, models, layout, block, coordinator));
  }

  /** Written out, as a builder's matchers would be a dozen more objects in each of many actors. */
  @Override
  public Behavior<Command> receive(TypedActorContext<Command> context, Command message) {
    if (message instanceof Arrivals arrivals) {
      return onArrivals(arrivals);
    } else if (message instanceof Step next) {
      return onStep(next);
    } else if (message instanceof Connect connect) {
      post = connect.post();
      return this;
    }
    return onTakeIn();
  }

  @Override
  public Behavior<Command> receiveSignal(TypedActorContext<Command> context, Signal signal) {
    return Behaviors.unhandled();
  }

  private Behavior<Command> onStep(Step message) {
    delayed = message;
    if (message.awaited() > 0) {
      List<Migrants> batches = new ArrayList<>(message.awaited());
      for (Arrivals arrivals : waiting) {
        if (arrivals.step() == step) {
          batches.add(arrivals.migrants());
        }
      }
      if (batches.size() < message.awaited()) {
        return this;
      }
      waiting.removeIf(arrivals -> arrivals.step() == step);
      ActorSupport.surviving(() -> host.receive(batches));
    }
    delayed = null;
    step = message.number();
    report(0, ActorSupport.surviving(() -> host.perform(message.commands())));
    if (!waiting.isEmpty() && waiting.get(0).needAnswer()) {
      self.tell(new TakeIn());
    }
    return this;
  }

  private Behavior<Command> onArrivals(Arrivals arrivals) {
    if (arrivals.needAnswer() && waiting.isEmpty() && arrivals.step() == step) {
      self.tell(new TakeIn());
    }
    waiting.add(arrivals);
    return delayed != null && waiting.size() >= delayed.awaited() ? onStep(delayed) : this;
  }

  private Behavior<Command> onTakeIn() {
    List<Migrants> batches = new ArrayList<>(waiting.size());
    waiting.forEach(arrivals -> batches.add(arrivals.migrants()));
    waiting.clear();
    report(batches.size(), ActorSupport.surviving(() -> host.correct(batches)));
    return this;
  }

  private void report(int answers, BlockReport report) {
    List<MigrantOutbox.Parcel> parcels = host.outgoing();
    int[] sentTo = new int[parcels.size()];
    for (int i = 0; i < sentTo.length; i++) {
      sentTo[i] = parcels.get(i).block();
      Objects.requireNonNull(post)
          .send(sentTo[i], new Arrivals(step, host.corrects(), parcels.get(i).migrants()));
    }
    parcels.clear();
    coordinator.accept(new Coordinator.Reported(block, answers, sentTo, host.corrects(), report));
  }
}
