package dev.patchwork.actors;

import dev.patchwork.observation.Observation;
import dev.patchwork.simulation.Audience;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** Packs a runner's observations into chunks, and holds it up while too many are unacknowledged. */
final class ChunkBuffer implements Audience {
  private static final int CREDIT = 3;
  private static final long CHUNK_BYTES = 1 << 20;
  private static final long CHUNK_NANOS = 100_000_000;

  private final Consumer<ObservationChunk> deliver;
  private List<Observation> observations = new ArrayList<>();
  private long weight;
  private long events;
  private long lastDelivery = System.nanoTime() - CHUNK_NANOS;
  private boolean holdsSnapshot;
  private boolean usedLanes;

  // Any thread may set these.
  private final Semaphore credit = new Semaphore(0);
  private volatile boolean snapshotWanted;
  private volatile boolean cancelled;

  ChunkBuffer(Consumer<ObservationChunk> deliver) {
    this.deliver = deliver;
  }

  void beginBatch() {
    credit.drainPermits();
    credit.release(CREDIT - 1);
    snapshotWanted = false;
  }

  void acknowledge() {
    credit.release();
  }

  void wantSnapshot() {
    snapshotWanted = true;
  }

  void cancel() {
    cancelled = true;
    credit.release();
  }

  @Override
  public boolean wantsSnapshot() {
    return snapshotWanted;
  }

  @Override
  public void accept(Observation observation) {
    observations.add(observation);
    weight += observation.weight();
    holdsSnapshot |= observation instanceof Observation.Saved;
    // The end of a replicate serves a checkpoint as well as a snapshot does.
    if (snapshotWanted && (holdsSnapshot || observation instanceof Observation.Ended)) {
      snapshotWanted = false;
    }
  }

  @Override
  public void stepped(double time, long newEvents, boolean lanes) {
    events += newEvents;
    usedLanes |= lanes;
    if (cancelled) {
      throw new CancellationException();
    }
    if (holdsSnapshot || weight > CHUNK_BYTES || System.nanoTime() - lastDelivery > CHUNK_NANOS) {
      deliver(time, false);
      credit.acquireUninterruptibly();
    }
  }

  void deliver(double time, boolean last) {
    ObservationChunk chunk = new ObservationChunk(observations, time, events, usedLanes, last);
    observations = new ArrayList<>();
    weight = 0;
    events = 0;
    holdsSnapshot = false;
    lastDelivery = System.nanoTime();
    deliver.accept(chunk);
  }
}
