package dev.patchwork.engine;

import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.patchwork.observation.Observation;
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
 *   <li>Open ({@link WindowPhase.Running}): every patch actor runs to the window's end and sends
 *       migrants to its neighbours.
 *   <li>Correct, under exact: actors take in migrants, run patches again, and report each time,
 *       until the {@link StepBarrier} finds nothing under way.
 *   <li>Judge ({@link WindowPhase.Tracing}): a window that overran its budget, or holds an outcome,
 *       is rewound and opened again with an earlier end. Only now does a fault count.
 *   <li>Commit: bulk migrants land and timed interventions apply.
 *   <li>Collect ({@link WindowPhase.Census}), when something is due: totals, patches, event records
 *       or a snapshot.
 * </ol>
 *
 * <p>Without a placement it hosts the layout's only block itself, so that a short replicate costs
 * no message at all.
 */
public final class Coordinator extends AbstractBehavior<Coordinator.Command> {

  public sealed interface Command {}

  /**
   * Starts a batch. The coordinator is free, and delivers it in {@link ObservationChunk chunks}.
   */
  public record Assign(ReplicateBatch batch) implements Command {}

  /** Acknowledges one chunk other than a batch's last. */
  public record Proceed() implements Command {}

  /** Asks for the current replicate to be {@link Observation.Saved saved} soon. */
  public record Save() implements Command {}

  /** To itself, so that other messages are read between steps. */
  private record Continue() implements Command {}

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

  /** Steps, or events, after which a coordinator that hosts its block reads its mail. */
  private static final int STEPS_PER_TURN = 256;

  private static final int EVENTS_PER_TURN = 1 << 20;

  private final Workload workload;
  private final ChunkBuffer chunks;
  private final StepBarrier barrier;
  private final ActorPlacement.@Nullable Post post;
  private final @Nullable BlockHost own;

  /** The next step, while it is not yet sent. */
  private List<BlockCommand> pending = List.of();

  private long step;
  private @Nullable ReplicatePlanner planner;
  private int trial;
  private long replicate;
  private long lastReplicate;

  /** Why this coordinator can run nothing more. */
  private @Nullable String broken;

  private Coordinator(
      ActorContext<Command> context,
      Workload workload,
      Optional<ActorPlacement> placement,
      Consumer<ObservationChunk> deliver) {
    super(context);
    this.workload = workload;
    chunks = new ChunkBuffer(deliver);
    barrier = new StepBarrier(workload.layout().blocks());
    post = placement.map(p -> p.place(context, workload)).orElse(null);
    own = placement.isEmpty() ? new BlockHost(workload, 0) : null;
  }

  public static Behavior<Command> create(
      Workload workload, Optional<ActorPlacement> placement, Consumer<ObservationChunk> deliver) {
    return Behaviors.setup(context -> new Coordinator(context, workload, placement, deliver));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Reported.class, this::onReported)
        .onMessage(Continue.class, unused -> proceed(() -> pending))
        .onMessage(Proceed.class, this::onProceed)
        .onMessage(Save.class, this::onSave)
        .onMessage(Assign.class, this::onAssign)
        .onSignal(Terminated.class, this::onTerminated)
        .build();
  }

  private Behavior<Command> onAssign(Assign assign) {
    if (broken != null) {
      // Its failure may have been in a batch that nobody waited for.
      fail(broken);
    }
    return proceed(() -> begin(assign.batch()));
  }

  private List<BlockCommand> begin(ReplicateBatch batch) {
    chunks.beginBatch();
    replicate = batch.first();
    lastReplicate = batch.first() + batch.count() - 1;
    trial = batch.trial();
    return planner().begin(replicate, batch.count(), batch.from());
  }

  /** For the replicate in hand. */
  private ReplicatePlanner planner() {
    if (planner == null || !planner.serves(trial, replicate)) {
      planner = ReplicatePlanner.of(workload, trial, replicate, chunks::add);
    }
    return planner;
  }

  /** The next step, of this replicate or the next; none when the batch is over. */
  private List<BlockCommand> next(BlockReport[] reports) {
    ReplicatePlanner current = Objects.requireNonNull(planner);
    long before = current.events();
    List<BlockCommand> commands = current.next(reports);
    long events = current.events() - before;
    if (commands.isEmpty() && !current.failed() && replicate < lastReplicate) {
      replicate++;
      current = planner();
      commands = current.begin(replicate, (int) (lastReplicate - replicate + 1), Optional.empty());
    }
    for (BlockReport report : reports) {
      chunks.noteLanes(report.usedLanes());
    }
    chunks.stepped(current.time(), events, commands.isEmpty());
    return commands;
  }

  private Behavior<Command> onReported(Reported reported) {
    return barrier.arrive(reported) ? proceed(() -> next(barrier.reports())) : this;
  }

  private Behavior<Command> onProceed(Proceed unused) {
    boolean waiting = chunks.mustWait();
    chunks.acknowledge();
    return waiting ? proceed(() -> pending) : this;
  }

  private Behavior<Command> onSave(Save unused) {
    if (planner != null) {
      planner.requestSave();
    }
    return this;
  }

  private Behavior<Command> onTerminated(Terminated signal) {
    return abort(ActorSupport.explain(signal, "a patch actor"));
  }

  private Behavior<Command> proceed(Supplier<List<BlockCommand>> next) {
    if (broken != null) {
      return this;
    }
    try {
      pending = next.get();
      if (own != null) {
        work(own);
      } else if (!pending.isEmpty() && !chunks.mustWait()) {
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
    List<BlockCommand> commands = List.copyOf(pending);
    List<List<BlockCommand>> shares =
        commands.get(0) instanceof BlockCommand.Restore restore
            ? shares(restore, commands)
            : List.of();
    for (int block = 0; block < workload.layout().blocks(); block++) {
      to.send(
          block,
          new PatchActor.Step(
              step, barrier.takeAwaited(block), shares.isEmpty() ? commands : shares.get(block)));
    }
    pending = List.of();
  }

  /** The commands for each block, with its own part of the snapshot. */
  private List<List<BlockCommand>> shares(
      BlockCommand.Restore restore, List<BlockCommand> commands) {
    List<List<BlockCommand>> shares = new ArrayList<>();
    for (Snapshot part : BlockSnapshots.split(restore.snapshot(), workload.layout())) {
      List<BlockCommand> share = new ArrayList<>(commands);
      share.set(
          0, new BlockCommand.Restore(restore.trial(), restore.replicate(), part, restore.leg()));
      shares.add(List.copyOf(share));
    }
    return shares;
  }

  private void work(BlockHost host) {
    BlockReport[] reports = new BlockReport[1];
    long events = 0;
    for (int turn = 0; !pending.isEmpty() && !chunks.mustWait(); turn++) {
      if (turn == STEPS_PER_TURN || events > EVENTS_PER_TURN) {
        getContext().getSelf().tell(new Continue());
        return;
      }
      reports[0] = host.perform(pending);
      events += reports[0].status().events();
      pending = next(reports);
    }
  }

  private Behavior<Command> abort(String cause) {
    if (broken == null) {
      broken = cause;
      fail(cause);
    }
    return this;
  }

  /** Ends the batch for a cause outside the model. */
  private void fail(String cause) {
    chunks.add(new Observation.Failed(cause));
    chunks.stepped(0, 0, true);
  }
}
