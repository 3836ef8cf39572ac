package dev.patchwork.engine;

import dev.patchwork.observation.Observation;
import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import java.util.Optional;

/**
 * Trajectories of multilevel splitting that share out the weight of some states, and how they have
 * ended.
 */
final class SplittingRound {
  static final SplittingRound NONE = new SplittingRound(new WeightedStates(), 0, 0, 0);

  private final WeightedStates starts;
  private final int clones;
  private final long key;

  /** For each outcome and then for none, the count and the sum of end times. */
  private final double[] ends;

  private int finished;

  /** Without {@code starts}, trajectories begin at time 0. */
  SplittingRound(WeightedStates starts, int clones, long key, int rows) {
    this.starts = starts;
    this.clones = clones;
    this.key = key;
    ends = new double[2 * rows];
  }

  /** Never 0, which stands for the replicate's own streams. */
  long nextKey() {
    return RandomStreams.derive(key, finished) | 1;
  }

  /**
   * Systematic resampling: a start's expected number of clones goes by its weight, and it has
   * nearly that number.
   */
  Optional<Handover> nextStart() {
    double offset = RandomStreams.uniform(RandomStreams.derive(key, -1));
    return starts.isEmpty()
        ? Optional.empty()
        : Optional.of(starts.at((finished + offset) / clones));
  }

  void handOver(Handover state, WeightedStates to) {
    to.add(state, starts.probability() / clones);
    finished++;
  }

  void ended(Observation.Ended ended) {
    int row = ended.row(ends.length / 2 - 1);
    ends[2 * row]++;
    ends[2 * row + 1] += ended.time();
    finished++;
  }

  boolean isOver() {
    return finished == clones;
  }

  /** Adds the weight of those that have ended, and that times their times. */
  void addTo(double[] sums) {
    Arrays.setAll(sums, i -> sums[i] + starts.probability() * ends[i] / clones);
  }
}
