package dev.patchwork.actors;

import dev.patchwork.study.ReplicateBatch;

/** What a pool's {@link Runner} is told. */
public sealed interface Order {
  /** Starts a batch. The runner is free, and delivers it in {@link ObservationChunk chunks}. */
  record Assign(ReplicateBatch batch) implements Order {}

  /** Acknowledges one chunk other than a batch's last. */
  record Proceed() implements Order {}

  /** Asks for the current replicate to be {@link Observation.Saved saved} soon. */
  record Save() implements Order {}
}
