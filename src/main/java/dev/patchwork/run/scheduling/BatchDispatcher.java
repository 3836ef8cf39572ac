package dev.patchwork.run.scheduling;

import dev.patchwork.actors.ObservationChunk;
import dev.patchwork.actors.Order;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.results.WaitingBatch;
import dev.patchwork.run.ResultRecorder;
import dev.patchwork.study.ReplicateBatch;
import dev.patchwork.study.Trials;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands batches of replicates to free coordinators, and their observations to the recorder in the
 * order of the replicates. Later batches wait in memory up to a bound, beyond which their
 * coordinators pause.
 */
final class BatchDispatcher {
  private static final long WAITING_BYTES = 32 << 20;
  private static final long BATCH_NANOS = 120_000_000;
  private static final int LARGEST_BATCH = 8192;

  private final Trials trials;
  private final List<Consumer<Order>> coordinators;
  private final ResultRecorder recorder;
  private final Deque<Assignment> inOrder = new ArrayDeque<>();
  private final Map<Integer, Assignment> busy = new HashMap<>();

  /** Batches that an earlier process finished, in order. They need no coordinator. */
  private final Deque<WaitingBatch> restored;

  private long waitingBytes;
  private int trial;
  private long replicate;
  private Optional<Snapshot> from;
  private int batchSize = 1;
  private double headTime;

  private static final class Assignment {
    final ReplicateBatch batch;
    final @Nullable Consumer<Order> coordinator;
    final long began = System.nanoTime();
    final Deque<ObservationChunk> chunks = new ArrayDeque<>();
    int unacknowledged;
    boolean over;

    Assignment(ReplicateBatch batch, @Nullable Consumer<Order> coordinator) {
      this.batch = batch;
      this.coordinator = coordinator;
    }
  }

  BatchDispatcher(
      Trials trials,
      List<Consumer<Order>> coordinators,
      ResultRecorder recorder,
      Optional<Snapshot> from) {
    this.trials = trials;
    this.coordinators = coordinators;
    this.recorder = recorder;
    this.from = from;
    trial = recorder.trial();
    replicate = recorder.replicate();
    restored = new ArrayDeque<>(recorder.ahead());
    advance();
  }

  /** How far the replicate that is being written has come. */
  double headTime() {
    return headTime;
  }

  void saveHead() {
    Assignment head = inOrder.peek();
    if (head != null && !head.over) {
      Objects.requireNonNull(head.coordinator).accept(new Order.Save());
    }
  }

  /** The batches that are finished and wait behind another, in order. */
  List<WaitingBatch> finishedAhead() {
    List<WaitingBatch> finished = new ArrayList<>();
    for (Assignment assignment : inOrder) {
      List<Observation> observations =
          assignment.chunks.stream()
              .flatMap(chunk -> chunk.observations().stream())
              .filter(observation -> !(observation instanceof Observation.Saved))
              .toList();
      if (assignment.over
          && observations.stream().noneMatch(Observation.Failed.class::isInstance)) {
        ReplicateBatch batch = assignment.batch;
        finished.add(new WaitingBatch(batch.trial(), batch.first(), batch.count(), observations));
      }
    }
    finished.addAll(restored);
    return finished;
  }

  void take(ChunkQueue.Delivery delivery) {
    Assignment assignment = Objects.requireNonNull(busy.get(delivery.coordinator()));
    ObservationChunk chunk = delivery.chunk();

    if (assignment.batch.trial() >= recorder.trial()) {
      assignment.chunks.add(chunk);
      waitingBytes += chunk.weight();
    }
    if (chunk.last()) {
      assignment.over = true;
      busy.remove(delivery.coordinator());
      double fitting =
          (double) assignment.batch.count()
              * BATCH_NANOS
              / Math.max(1, delivery.nanos() - assignment.began);
      batchSize =
          (int)
              Math.max(
                  1, Math.min(Math.min(LARGEST_BATCH, 2.0 * batchSize), (fitting + batchSize) / 2));
    } else {
      assignment.unacknowledged++;
    }
    advance();
  }

  private void advance() {
    assign();
    do {
      write();
      acknowledge();
      assign();
    } while (!inOrder.isEmpty() && inOrder.element().over);
  }

  private void write() {
    for (Assignment head = inOrder.peek(); head != null; head = inOrder.peek()) {
      for (ObservationChunk chunk = head.chunks.poll(); chunk != null; chunk = head.chunks.poll()) {
        waitingBytes -= chunk.weight();
        // Time within a replicate that has ended would be counted twice.
        boolean ended = chunk.observations().stream().anyMatch(Observation.Ended.class::isInstance);
        headTime = chunk.last() || ended ? 0 : chunk.time();
        for (Observation observation : chunk.observations()) {
          // A trial that has reached its precision ignores the replicates that ran ahead.
          if (head.batch.trial() == recorder.trial()) {
            recorder.accept(observation);
          }
        }
      }
      if (!head.over && head.batch.trial() == recorder.trial()) {
        return;
      }
      inOrder.remove();
    }
  }

  private void acknowledge() {
    for (Assignment assignment : busy.values()) {
      for (;
          assignment.unacknowledged > 0
              && (assignment.chunks.isEmpty() || waitingBytes < WAITING_BYTES);
          assignment.unacknowledged--) {
        Objects.requireNonNull(assignment.coordinator).accept(new Order.Proceed());
      }
    }
  }

  private void assign() {
    if (trial < recorder.trial()) {
      trial = recorder.trial();
      replicate = 0;
    }
    long replicates = trials.scenario().run().replicates();
    takeRestored();
    for (int index = 0;
        index < coordinators.size()
            && trials.place(trial, replicate) < trials.endPlace()
            && waitingBytes < WAITING_BYTES;
        index++) {
      if (!busy.containsKey(index)) {
        // Batches shrink towards the end, so that the coordinators finish together.
        long left = trials.endPlace() - trials.place(trial, replicate);
        long fair = 1 + left / (2L * coordinators.size());
        int count = (int) Math.min(Math.min(batchSize, replicates - replicate), fair);
        WaitingBatch next = restored.peek();
        count =
            next != null && next.trial() == trial
                ? (int) Math.min(count, next.first() - replicate)
                : count;
        Assignment assignment = enqueue(count, coordinators.get(index));
        busy.put(index, assignment);
        coordinators.get(index).accept(new Order.Assign(assignment.batch));
        takeRestored();
      }
    }
  }

  /** Queues the restored batches whose turn it is, and drops those that the tables have reached. */
  private void takeRestored() {
    for (WaitingBatch next = restored.peek();
        next != null
            && (next.trial() < trial || (next.trial() == trial && next.first() <= replicate));
        next = restored.peek()) {
      restored.remove();
      if (next.trial() == trial && next.first() == replicate && from.isEmpty()) {
        Assignment assignment = enqueue(next.count(), null);
        assignment.chunks.add(new ObservationChunk(next.observations(), 0, 0, false, true));
        assignment.over = true;
        waitingBytes += assignment.chunks.element().weight();
      }
    }
  }

  private Assignment enqueue(int count, @Nullable Consumer<Order> coordinator) {
    Assignment assignment =
        new Assignment(new ReplicateBatch(trial, replicate, count, from), coordinator);
    from = Optional.empty();
    replicate = (replicate + count) % trials.scenario().run().replicates();
    trial += replicate == 0 ? 1 : 0;
    inOrder.add(assignment);
    return assignment;
  }
}
