package dev.patchwork.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.patchwork.observation.Observation;
import dev.patchwork.simulation.CompiledModels;
import dev.patchwork.simulation.DirectBlocks;
import dev.patchwork.simulation.Replicate;
import dev.patchwork.study.ReplicateBatch;
import dev.patchwork.study.Study;
import dev.patchwork.study.Trial;
import dev.patchwork.study.Trials;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs batches of replicates, as an actor with a thread of its own, on which a {@link Study} is a
 * plain loop. It hosts a layout's only block itself, and otherwise has a {@link Coordinator}.
 */
public final class Runner implements Consumer<Order>, AutoCloseable {
  private static final Props OWN_THREAD = DispatcherSelector.fromConfig("runner-dispatcher");

  private final Trials trials;
  private final ChunkBuffer chunks;
  private final Study study;
  private final ActorRef<ReplicateBatch> actor;
  private final @Nullable ActorBlocks coordinated;

  /** Without a placement it hosts all patches. */
  public Runner(
      ActorContext<EngineSupervisor.Stop> parent,
      Trials trials,
      Optional<ActorPlacement> placement,
      Consumer<ObservationChunk> deliver) {
    this.trials = trials;
    CompiledModels models = trials.models();
    chunks = new ChunkBuffer(deliver);
    coordinated = placement.map(where -> new ActorBlocks(parent, where, models)).orElse(null);
    study =
        Study.of(
            trials,
            new Replicate(models, coordinated == null ? new DirectBlocks(models) : coordinated));
    actor = parent.spawnAnonymous(Behaviors.receiveMessage(this::run), OWN_THREAD);
  }

  /** A busy actor reads no mail, so all but a batch go straight to its buffer. */
  @Override
  public void accept(Order order) {
    if (order instanceof Order.Assign assign) {
      chunks.beginBatch();
      actor.tell(assign.batch());
    } else if (order instanceof Order.Save) {
      chunks.wantSnapshot();
    } else {
      chunks.acknowledge();
    }
  }

  private Behavior<ReplicateBatch> run(ReplicateBatch batch) {
    try {
      Trial trial = null;
      for (int i = 0; i < batch.count(); i++) {
        trial =
            trial == null || trials.isDrawn()
                ? trials.trial(batch.trial(), batch.first() + i)
                : trial;
        study.run(
            trial,
            batch.first() + i,
            batch.count() - i,
            i == 0 ? batch.from() : Optional.empty(),
            chunks);
      }
    } catch (CancellationException e) {
      return Behaviors.same();
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      chunks.accept(new Observation.Failed(ActorSupport.explain(e)));
    }
    chunks.deliver(0, true);
    return Behaviors.same();
  }

  /** Has it give up its batch, without which its actor could not stop. */
  @Override
  public void close() {
    chunks.cancel();
    if (coordinated != null) {
      coordinated.cancel();
    }
  }
}
