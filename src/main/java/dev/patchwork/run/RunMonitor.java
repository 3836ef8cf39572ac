package dev.patchwork.run;

/** The user's side of a run. It is called on the thread that started the run. */
public interface RunMonitor {
  /** Shows nothing and never interrupts. */
  RunMonitor SILENT = new RunMonitor() {};

  /**
   * @param share of the work that is done, or NaN if that cannot be known
   * @param time of the replicate that is being written
   * @param finished replicates in all
   * @param events simulated by this process
   */
  record Progress(double share, double time, long finished, long events) {}

  default void progress(Progress progress) {}

  default void notice(String message) {}

  default void warn(String message) {}

  /** Whether the run should save a checkpoint and stop. */
  default boolean interrupted() {
    return false;
  }
}
