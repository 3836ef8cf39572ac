package dev.patchwork.actors;

import java.util.List;
import java.util.function.Consumer;

/** The coordinators of one run, wherever they are. */
public interface CoordinatorPool extends AutoCloseable {

  /** How to tell each coordinator's {@link Runner} something. No call blocks. */
  List<Consumer<Order>> coordinators();

  /** How many patch actors a replicate has. */
  int actors();

  @Override
  void close();

  /** Hears from a pool, on any thread. */
  interface Listener {
    /** A chunk from the coordinator with this index. */
    void delivered(int coordinator, ObservationChunk chunk);

    /** The pool as a whole cannot go on. */
    void broke(String cause);

    /** Part of the pool is gone. The run goes on from its last checkpoint, with a new pool. */
    void lost(String notice);
  }
}
