package dev.patchwork.actors;

import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.model.RunFailure;
import dev.patchwork.simulation.BlockCommand;
import dev.patchwork.simulation.BlockReport;
import dev.patchwork.simulation.CompiledModels;
import dev.patchwork.simulation.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Opens and commits the windows of one replicate at a time, in the steps that a {@link Replicate}
 * plans. It never sees a migrant.
 *
 * <ol>
 *   <li>Open: every patch actor runs to the window's end and sends migrants to its neighbours.
 *   <li>Correct, under exact: actors take in migrants, run patches again, and report each time,
 *       until the {@link StepBarrier} finds nothing under way.
 *   <li>Judge: a window that overran its budget, or holds an outcome, is rewound and opened again
 *       with an earlier end. Only now does a fault count.
 *   <li>Commit: bulk migrants land and timed interventions apply.
 *   <li>Collect, when something is due: totals, patches, event records or a snapshot.
 * </ol>
 */
public final class Coordinator extends AbstractBehavior<Coordinator.Command> {
  public sealed interface Command {}

  /** As {@link Blocks#perform}. It never crosses machines. */
  record Run(
      List<BlockCommand> first,
      Function<BlockReport[], List<BlockCommand>> next,
      CompletableFuture<Void> done)
      implements Command {}

  /**
   * A patch actor's report.
   *
   * @param answers the batches of migrants that it has just acted on, or 0 after its commands
   * @param sentTo the blocks that it has sent migrants to since its last report
   * @param needAnswers whether those act on them within the step, and report
   */
  public record Reported(
      int block, int answers, int[] sentTo, boolean needAnswers, BlockReport report)
      implements Command {}

  private final BlockLayout layout;
  private final StepBarrier barrier;
  private final ActorPlacement.Post post;
  private long step;
  private @Nullable Run run;

  /** Why this coordinator can run nothing more. */
  private @Nullable RunFailure broken;

  private Coordinator(
      ActorContext<Command> context, ActorPlacement placement, CompiledModels models) {
    super(context);
    layout = placement.layout();
    barrier = new StepBarrier(layout.blocks());
    post = placement.place(context, models);
  }

  static Behavior<Command> create(ActorPlacement placement, CompiledModels models) {
    return Behaviors.setup(context -> new Coordinator(context, placement, models));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Reported.class, this::onReported)
        .onMessage(Run.class, this::onRun)
        .onSignal(Terminated.class, this::onTerminated)
        .build();
  }

  private Behavior<Command> onRun(Run message) {
    run = message;
    return proceed(message::first);
  }

  private Behavior<Command> onReported(Reported reported) {
    return barrier.arrive(reported)
        ? proceed(() -> Objects.requireNonNull(run).next().apply(barrier.reports()))
        : this;
  }

  private Behavior<Command> onTerminated(Terminated signal) {
    broken =
        broken != null ? broken : new RunFailure(ActorSupport.explain(signal, "a patch actor"));
    return run == null ? this : proceed(List::of);
  }

  private Behavior<Command> proceed(Supplier<List<BlockCommand>> next) {
    CompletableFuture<Void> done = Objects.requireNonNull(run).done();
    try {
      if (broken != null) {
        throw broken;
      }
      List<BlockCommand> commands = List.copyOf(next.get());
      if (commands.isEmpty()) {
        done.complete(null);
      } else {
        broadcast(commands);
      }
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      done.completeExceptionally(e);
    }
    return this;
  }

  private void broadcast(List<BlockCommand> commands) {
    barrier.open();
    step++;
    int last = commands.size() - 1;
    BlockCommand.Restore restore =
        commands.get(last) instanceof BlockCommand.Restore whole ? whole : null;
    List<List<byte[]>> shares = restore == null ? List.of() : State.split(restore.parts(), layout);
    for (int block = 0; block < layout.blocks(); block++) {
      List<BlockCommand> own = commands;
      if (restore != null) {
        own = new ArrayList<>(commands);
        own.set(last, new BlockCommand.Restore(restore.time(), shares.get(block)));
      }
      post.send(block, new PatchActor.Step(step, barrier.takeAwaited(block), own));
    }
  }
}
