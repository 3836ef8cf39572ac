package dev.patchwork.run.statistics;

import java.util.TreeMap;

/**
 * The last states of a trial's replicates that have ended early. They count at every later sample,
 * or means would be the survivors'.
 */
public final class EndedReplicates {
  private final int columns;

  /** By the first sample that they have missed. */
  private final TreeMap<Double, RunningMoments> waiting = new TreeMap<>();

  private RunningMoments counted;
  private double latest;

  public EndedReplicates(int columns) {
    this.columns = columns;
    counted = new RunningMoments(columns);
  }

  /** {@code missed} is infinite if no sample follows its end. */
  public void add(double missed, double[] values) {
    if (missed < Double.POSITIVE_INFINITY) {
      waiting.computeIfAbsent(missed, time -> new RunningMoments(columns)).add(values);
      latest = Math.max(latest, missed);
    }
  }

  /** The first sample that all of them have missed, or 0 if there are none. */
  public double latest() {
    return latest;
  }

  /**
   * All replicates at a sample, given those that have reached it. Times must be asked for in order.
   */
  public RunningMoments beside(RunningMoments running, double time) {
    while (!waiting.isEmpty() && waiting.firstKey() <= time) {
      counted = counted.with(waiting.pollFirstEntry().getValue());
    }
    return counted.runs() == 0 ? running : running.with(counted);
  }
}
