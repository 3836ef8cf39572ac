package dev.patchwork.engine;

import dev.patchwork.observation.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Packs a coordinator's observations into chunks, and counts how many more it may send. */
final class ChunkBuffer {
  /** A coordinator pauses when this many of its chunks are not yet acknowledged. */
  private static final int CREDIT = 3;

  private static final long CHUNK_BYTES = 1 << 20;
  private static final long CHUNK_NANOS = 100_000_000;

  private final Consumer<ObservationChunk> deliver;
  private List<Observation> observations = new ArrayList<>();
  private long weight;
  private long events;
  private long lastDelivery = System.nanoTime() - CHUNK_NANOS;
  private int credit;
  private boolean holdsSnapshot;
  private boolean usedLanes;

  ChunkBuffer(Consumer<ObservationChunk> deliver) {
    this.deliver = deliver;
  }

  void beginBatch() {
    credit = CREDIT;
  }

  void acknowledge() {
    credit++;
  }

  boolean mustWait() {
    return credit <= 0;
  }

  void noteLanes(boolean used) {
    usedLanes |= used;
  }

  void add(Observation observation) {
    observations.add(observation);
    weight += observation.weight();
    holdsSnapshot |= observation instanceof Observation.Saved;
  }

  /** Notes a step that has reached a time, and delivers what is due. */
  void stepped(double time, long newEvents, boolean last) {
    events += newEvents;
    if (last
        || holdsSnapshot
        || weight > CHUNK_BYTES
        || System.nanoTime() - lastDelivery > CHUNK_NANOS) {
      ObservationChunk chunk = new ObservationChunk(observations, time, events, usedLanes, last);
      observations = new ArrayList<>();
      weight = 0;
      events = 0;
      holdsSnapshot = false;
      credit--;
      lastDelivery = System.nanoTime();
      deliver.accept(chunk);
    }
  }
}
