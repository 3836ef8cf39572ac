package dev.patchwork.engine;

import java.util.List;

/** The runners of one run, wherever they are. */
public interface Crew extends AutoCloseable {

  List<Runner> runners();

  /** How many patch actors a replicate has. */
  int actors();

  @Override
  void close();

  /** Hears from a crew, on any thread. */
  interface Listener {
    /** A piece from the runner with this index. */
    void delivered(int runner, Piece piece);

    /** The crew as a whole cannot go on. */
    void broke(String cause);

    /** Part of the crew is gone. The run goes on from its last checkpoint, with a new crew. */
    void lost(String notice);
  }
}
