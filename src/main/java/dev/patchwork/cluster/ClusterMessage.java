package dev.patchwork.cluster;

import dev.patchwork.actors.Coordinator;
import dev.patchwork.actors.ObservationChunk;
import dev.patchwork.actors.Order;
import dev.patchwork.actors.PatchActor;
import dev.patchwork.model.plan.ScenarioSource;
import java.util.Optional;

/** Everything that the driver and its workers say to each other. */
sealed interface ClusterMessage {
  MessageCodec<ClusterMessage> CODEC = new MessageCodec<>(ClusterMessage.class);

  /** A worker offers its threads and its heap, in bytes. */
  record Hello(int threads, long heap) implements ClusterMessage {}

  /** The sender is about to exit. The driver says why if the run has failed. */
  record Farewell(Optional<String> failure) implements ClusterMessage {}

  /**
   * Ends a worker's part in the previous pool, and gives it one in the next.
   *
   * @param patchesPerActor the value of the engine key
   * @param cut empty if each worker runs whole replicates
   */
  record Enlist(
      int pool, String name, ScenarioSource source, String patchesPerActor, Optional<GridCut> cut)
      implements ClusterMessage {}

  /** Within one pool. Whoever has moved on to a later pool ignores it. */
  sealed interface Internal extends ClusterMessage {
    int pool();
  }

  /** Nothing else is sent within a pool until every worker has said this. */
  record Ready(int pool, int coordinators, int actors) implements Internal {}

  record Broke(int pool, String cause) implements Internal {}

  record ToCoordinator(int pool, int coordinator, Order command) implements Internal {}

  record Delivered(int pool, int coordinator, ObservationChunk chunk) implements Internal {}

  record Step(int pool, int block, PatchActor.Step step) implements Internal {}

  record Arrivals(int pool, int block, PatchActor.Arrivals arrivals) implements Internal {}

  record Reported(int pool, Coordinator.Reported reported) implements Internal {}
}
