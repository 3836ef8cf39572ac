package dev.patchwork.cluster;

import dev.patchwork.engine.Batch;
import dev.patchwork.engine.Coordinator;
import dev.patchwork.engine.PatchActor;
import dev.patchwork.engine.Piece;
import dev.patchwork.model.Source;
import java.util.Optional;

/** Everything that the driver and its workers say to each other. */
sealed interface Message {
  Codec<Message> CODEC = new Codec<>(Message.class);

  /** A worker offers its threads and its heap, in bytes. */
  record Hello(int threads, long heap) implements Message {}

  /** The sender is about to exit. The driver says why if the run has failed. */
  record Farewell(Optional<String> failure) implements Message {}

  /**
   * Ends a worker's part in the previous crew, and gives it one in the next.
   *
   * @param patchesPerActor the value of the engine key
   * @param cut empty if each worker runs whole replicates
   */
  record Enlist(int crew, String name, Source source, String patchesPerActor, Optional<Cut> cut)
      implements Message {}

  /** Within one crew. Whoever has moved on to a later crew ignores it. */
  sealed interface Internal extends Message {
    int crew();
  }

  /** Nothing else is sent within a crew until every worker has said this. */
  record Ready(int crew, int runners, int actors) implements Internal {}

  record Broke(int crew, String cause) implements Internal {}

  record Assign(int crew, int runner, Batch batch) implements Internal {}

  record Proceed(int crew, int runner) implements Internal {}

  record Save(int crew, int runner) implements Internal {}

  record Delivered(int crew, int runner, Piece piece) implements Internal {}

  record Step(int crew, int block, PatchActor.Step step) implements Internal {}

  record Arrivals(int crew, int block, PatchActor.Arrivals arrivals) implements Internal {}

  record Reported(int crew, Coordinator.Reported reported) implements Internal {}
}
