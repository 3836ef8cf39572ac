package dev.patchwork.engine;

import akka.actor.typed.Behavior;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.patchwork.observation.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Opens and commits the windows of one replicate at a time. It never sees a migrant.
 *
 * <ol>
 *   <li>Open: every patch actor runs to the window's end and sends migrants to its neighbours.
 *   <li>Correct: actors take in migrants, under exact run patches again, and report each time,
 *       until the {@link StepBarrier} finds nothing under way.
 *   <li>Judge: a window that overran its budget, or holds an outcome, is rewound and opened again
 *       with an earlier end. Only now does a fault count.
 *   <li>Commit: bulk migrants land and timed interventions apply.
 *   <li>Collect, when something is due: totals, patches, event records or a snapshot.
 * </ol>
 *
 * <p>Without a placement it hosts the layout's only block itself, so that a short replicate costs
 * no message at all.
 */
public final class Coordinator extends AbstractBehavior<Coordinator.Command> {

  public sealed interface Command {}

  public record Assign(ReplicateBatch batch) implements Command {}

  public enum Signal implements Command {
    PROCEED,
    SAVE,
    /** To itself, so that other messages are read between steps. */
    CONTINUE
  }

  /**
   * A patch actor's report.
   *
   * @param receivedFrom the block whose migrants it has just taken in, or −1 after its orders
   * @param sentTo the blocks that it has sent migrants to since its last report
   */
  public record Reported(int block, int receivedFrom, int[] sentTo, BlockReport report)
      implements Command {}

  /** Steps, or events, after which a coordinator that hosts its block reads its mail. */
  private static final int STEPS_PER_TURN = 256;

  private static final int EVENTS_PER_TURN = 1 << 20;

  private final Workload workload;
  private final Shift shift;
  private final StepBarrier barrier;
  private final ActorPlacement.@Nullable Post post;
  private final @Nullable BlockHost own;

  /** The next step, while it is not yet sent. */
  private List<BlockCommand> pending = List.of();

  private long step;

  /** Why this coordinator can run nothing more. */
  private @Nullable String broken;

  private Coordinator(
      ActorContext<Command> context,
      Workload workload,
      Optional<ActorPlacement> placement,
      Consumer<ObservationChunk> deliver) {
    super(context);
    this.workload = workload;
    shift = new Shift(workload, deliver);
    barrier = new StepBarrier(workload.layout().blocks());
    post = placement.map(p -> p.place(context, workload)).orElse(null);
    own = placement.isEmpty() ? new BlockHost(workload, 0) : null;
  }

  public static Behavior<Command> create(
      Workload workload, Optional<ActorPlacement> placement, Consumer<ObservationChunk> deliver) {
    return Behaviors.setup(context -> new Coordinator(context, workload, placement, deliver));
  }

  /** A coordinator as a runner. */
  public static Runner runner(Consumer<Command> coordinator) {
    return new Runner() {
      @Override
      public void assign(ReplicateBatch batch) {
        coordinator.accept(new Assign(batch));
      }

      @Override
      public void proceed() {
        coordinator.accept(Signal.PROCEED);
      }

      @Override
      public void save() {
        coordinator.accept(Signal.SAVE);
      }
    };
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Reported.class, this::onReported)
        .onMessage(Signal.class, this::onSignal)
        .onMessage(Assign.class, this::onAssign)
        .onSignal(Terminated.class, this::onTerminated)
        .build();
  }

  private Behavior<Command> onAssign(Assign assign) {
    if (broken != null) {
      // Its failure may have been in a batch that nobody waited for.
      shift.abort(broken);
    }
    return proceed(() -> shift.begin(assign.batch()));
  }

  private Behavior<Command> onReported(Reported reported) {
    return barrier.arrive(reported) ? proceed(() -> shift.next(barrier.reports())) : this;
  }

  private Behavior<Command> onSignal(Signal signal) {
    if (signal == Signal.SAVE) {
      shift.requestSave();
      return this;
    }
    boolean waiting = signal == Signal.CONTINUE || shift.paused();
    if (signal == Signal.PROCEED) {
      shift.proceed();
    }
    return waiting ? proceed(() -> pending) : this;
  }

  private Behavior<Command> onTerminated(Terminated signal) {
    return abort(
        signal instanceof ChildFailed failed
            ? ActorSupport.explain(failed.getCause())
            : "a patch actor stopped");
  }

  private Behavior<Command> proceed(Supplier<List<BlockCommand>> next) {
    if (broken != null) {
      return this;
    }
    try {
      pending = next.get();
      if (own != null) {
        work(own);
      } else if (!pending.isEmpty() && !shift.paused()) {
        broadcast(Objects.requireNonNull(post));
      }
      return this;
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      return abort(ActorSupport.explain(e));
    }
  }

  private void broadcast(ActorPlacement.Post to) {
    barrier.open();
    step++;
    List<BlockCommand> orders = List.copyOf(pending);
    if (orders.get(0) instanceof BlockCommand.Restore restore) {
      List<Snapshot> shares = BlockSnapshots.split(restore.snapshot(), workload.layout());
      for (int block = 0; block < shares.size(); block++) {
        List<BlockCommand> share = new ArrayList<>(orders);
        share.set(0, new BlockCommand.Restore(restore.trial(), shares.get(block)));
        to.send(block, new PatchActor.Step(step, List.copyOf(share)));
      }
    } else {
      PatchActor.Step message = new PatchActor.Step(step, orders);
      for (int block = 0; block < workload.layout().blocks(); block++) {
        to.send(block, message);
      }
    }
    pending = List.of();
  }

  private void work(BlockHost host) {
    BlockReport[] reports = new BlockReport[1];
    long events = 0;
    for (int turn = 0; !pending.isEmpty() && !shift.paused(); turn++) {
      if (turn == STEPS_PER_TURN || events > EVENTS_PER_TURN) {
        getContext().getSelf().tell(Signal.CONTINUE);
        return;
      }
      reports[0] = host.perform(pending);
      events += reports[0].status().events();
      pending = shift.next(reports);
    }
  }

  private Behavior<Command> abort(String cause) {
    if (broken == null) {
      broken = cause;
      shift.abort(cause);
    }
    return this;
  }
}
