package dev.patchwork.engine;

import java.util.List;

/** The runners of one run, wherever they are. */
public interface RunnerPool extends AutoCloseable {

  List<Runner> runners();

  /** How many patch actors a replicate has. */
  int actors();

  @Override
  void close();

  /** Hears from a pool, on any thread. */
  interface Listener {
    /** A chunk from the runner with this index. */
    void delivered(int runner, ObservationChunk chunk);

    /** The pool as a whole cannot go on. */
    void broke(String cause);

    /** Part of the pool is gone. The run goes on from its last checkpoint, with a new pool. */
    void lost(String notice);
  }
}
