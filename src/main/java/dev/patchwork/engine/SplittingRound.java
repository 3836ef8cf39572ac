package dev.patchwork.engine;

import dev.patchwork.observation.Observation;
import dev.patchwork.random.RandomStreams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The trajectories from one level of multilevel splitting to the next, and how they have ended. */
final class SplittingRound {
  static final SplittingRound NONE = new SplittingRound(List.of(), 0, 0, 0);

  private final List<Handover> starts;
  private final int clones;
  private final long key;
  private final List<Handover> survivors = new ArrayList<>();

  /** For each outcome and then for none, the count and the sum of end times. */
  private final double[] ends;

  private int finished;

  /** Without {@code starts}, trajectories begin at time 0. */
  SplittingRound(List<Handover> starts, int clones, long key, int rows) {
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
   * Systematic resampling: every start has the same expected number of clones, and nearly that
   * number.
   */
  Optional<Handover> nextStart() {
    if (starts.isEmpty()) {
      return Optional.empty();
    }
    long offset = (long) (RandomStreams.uniform(RandomStreams.derive(key, -1)) * starts.size());
    return Optional.of(starts.get((int) (((long) finished * starts.size() + offset) / clones)));
  }

  void survived(Handover state) {
    survivors.add(state);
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

  int count(int outcome) {
    return (int) ends[2 * outcome];
  }

  List<Handover> starts() {
    return starts;
  }

  List<Handover> survivors() {
    return survivors;
  }

  /**
   * Adds those that have ended, given the probability of getting to this round. Returns that of
   * getting to the next.
   */
  double addTo(double[] sums, double weight) {
    Arrays.setAll(sums, i -> sums[i] + weight * ends[i] / clones);
    return weight * survivors.size() / clones;
  }
}
