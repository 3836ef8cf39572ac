package dev.patchwork;

/** Follows a run, and can cancel it. It is called often, on the thread that started the run. */
@FunctionalInterface
public interface RunListener {
  void progress(RunProgress progress);

  /**
   * Once this is true, the run saves a checkpoint and returns {@link Results} that are not
   * complete, and that {@link Simulation#resume} goes on from.
   */
  default boolean cancelled() {
    return false;
  }
}
