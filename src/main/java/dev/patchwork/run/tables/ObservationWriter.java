package dev.patchwork.run.tables;

import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.results.FileMark;
import java.util.List;
import java.util.Map;

/** Where a run's observations go, in order: into its tables, or into the file of a part. */
public interface ObservationWriter extends AutoCloseable {

  void write(int trial, long replicate, Observation observation);

  /** Whether the trial can stop after this many replicates. */
  default boolean isPrecise(long runs) {
    return false;
  }

  /** Ends a trial, and returns what speaks against its numbers. */
  default List<RunWarning> conclude(int trial, long runs) {
    return List.of();
  }

  /** See {@link Checkpoint#tally}. */
  default double[] tally() {
    return new double[0];
  }

  /** See {@link Checkpoint#pendingEvents}. */
  default byte[] pendingEvents() {
    return new byte[0];
  }

  /** Closes the replicate's last segment of the event log. */
  default void endEvents() {}

  void flush();

  Map<String, FileMark> commit();

  @Override
  void close();
}
