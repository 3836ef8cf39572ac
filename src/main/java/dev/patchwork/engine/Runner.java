package dev.patchwork.engine;

import dev.patchwork.observation.Observation;

/**
 * Simulates one batch at a time, and delivers it in {@link ObservationChunk chunks}. No call
 * blocks.
 */
public interface Runner {
  /** A runner pauses when this many of its chunks wait for {@link #proceed}. */
  int CREDIT = 3;

  /** Starts a batch, with full credit. The runner is free. */
  void assign(ReplicateBatch batch);

  /** Acknowledges one chunk other than a batch's last. */
  void proceed();

  /** Asks for the current replicate to be {@link Observation.Saved saved} soon. */
  void save();
}
