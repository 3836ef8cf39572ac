package dev.patchwork.engine;

import dev.patchwork.observation.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A runner's work on its batches: it takes replicate after replicate, and packs what they give. */
final class Shift {
  private static final long PIECE_BYTES = 1 << 20;
  private static final long PIECE_NANOS = 100_000_000;

  private final Workload workload;
  private final Consumer<ObservationChunk> deliver;
  private List<Observation> observations = new ArrayList<>();
  private long weight;
  private long lastDelivery = System.nanoTime() - PIECE_NANOS;
  private long events;
  private int credit;
  private @Nullable WindowPlanner course;
  private long replicate;
  private long lastReplicate;
  private boolean failed;
  private boolean urgent;

  Shift(Workload workload, Consumer<ObservationChunk> deliver) {
    this.workload = workload;
    this.deliver = deliver;
  }

  /** The first step of a batch. */
  List<BlockCommand> begin(ReplicateBatch batch) {
    if (course == null || course.trial() != batch.trial()) {
      course = new WindowPlanner(workload, batch.trial(), this::observe);
    }
    credit = Runner.CREDIT;
    failed = false;
    replicate = batch.first();
    lastReplicate = batch.first() + batch.count() - 1;
    return course.begin(replicate, batch.from());
  }

  /** The next step, or none when the batch is over. */
  List<BlockCommand> next(BlockReport[] reports) {
    WindowPlanner current = Objects.requireNonNull(course);
    long before = current.events();
    List<BlockCommand> orders = current.next(reports);
    events += current.events() - before;
    if (orders.isEmpty() && !failed && replicate < lastReplicate) {
      orders = current.begin(++replicate, Optional.empty());
    }
    if (orders.isEmpty()
        || urgent
        || weight > PIECE_BYTES
        || System.nanoTime() - lastDelivery > PIECE_NANOS) {
      flush(current.time(), orders.isEmpty());
    }
    return orders;
  }

  /** Whether the next step must wait for {@link #proceed}. */
  boolean paused() {
    return credit <= 0;
  }

  void proceed() {
    credit++;
  }

  void requestSave() {
    if (course != null) {
      course.requestSave();
    }
  }

  /** Ends the batch for a cause outside the model. */
  void abort(String cause) {
    observe(new Observation.Failed(cause));
    flush(0, true);
  }

  private void observe(Observation observation) {
    observations.add(observation);
    weight += observation.weight();
    failed |= observation instanceof Observation.Failed;
    urgent |= observation instanceof Observation.Saved;
  }

  private void flush(double time, boolean last) {
    ObservationChunk chunk = new ObservationChunk(observations, time, events, last);
    observations = new ArrayList<>();
    weight = 0;
    events = 0;
    urgent = false;
    credit--;
    lastDelivery = System.nanoTime();
    deliver.accept(chunk);
  }
}
