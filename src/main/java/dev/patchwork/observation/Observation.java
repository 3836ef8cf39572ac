package dev.patchwork.observation;

import java.util.List;

/** What a replicate gives out, all of it committed, in order of time. */
public sealed interface Observation {

  /** Roughly the bytes that it holds. */
  default long weight() {
    return 64;
  }

  /** The counts of each recorded patch in turn, before any of the records that follow. */
  record Baseline(double[] counts) implements Observation {
    @Override
    public long weight() {
      return 8L * counts.length;
    }
  }

  /** All event records since the last of these, up to one time. */
  record Recorded(List<EventRecords> events) implements Observation {
    @Override
    public long weight() {
      return events.stream().mapToLong(part -> 64 + 48L * part.size()).sum();
    }
  }

  /** The sum of each measure over the patches. */
  record Sample(double time, double[] totals) implements Observation {
    @Override
    public long weight() {
      return 48 + 8L * totals.length;
    }
  }

  /** Each patch's measures in turn. */
  record Frame(double time, double[] rows) implements Observation {
    @Override
    public long weight() {
      return 48 + 8L * rows.length;
    }
  }

  /** The environment's counts from a time on. */
  record EnvironmentChanged(double time, double[] counts) implements Observation {}

  /** The state after everything given out so far; {@code last} if only the end follows. */
  record Saved(Snapshot snapshot, boolean last) implements Observation {
    @Override
    public long weight() {
      return snapshot.parts().stream().mapToLong(part -> part.length).sum();
    }
  }

  /** What the method has measured of its validity since the last of these. */
  record Measured(ValidityReadings readings) implements Observation {
    @Override
    public long weight() {
      return 64 + 8L * (readings.maxima().length + readings.sums().length);
    }
  }

  /** A warning from a method that words its own. */
  record Warned(RunWarning warning) implements Observation {}

  /**
   * What a repeat of multilevel splitting has found, ahead of its end.
   *
   * @param sums for each outcome and then for none, its probability and that times its mean time.
   *     Last, unless an older format has stored it, a bound on the probability of the routes that
   *     no trajectory has taken
   */
  record Estimated(double[] sums) implements Observation {}

  /** The interventions that have not fired in a replicate, if any, ahead of its end. */
  record Idle(int[] interventions) implements Observation {}

  /** The end of a replicate, with the outcome's index or −1. */
  record Ended(int outcome, double time, long events) implements Observation {
    /** Its place among so many outcomes of the user's, which the undecided follow. */
    public int row(int outcomes) {
      return outcome < 0 ? outcomes : Math.min(outcome, outcomes);
    }
  }

  /** The end of a replicate that cannot go on, and of its batch. */
  record Failed(String cause) implements Observation {}
}
