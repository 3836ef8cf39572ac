package dev.patchwork.experiment;

import dev.patchwork.expression.NumberText;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.results.TableWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** How a trial's replicates have ended so far. The last row is that of the undecided. */
final class OutcomeCounts {
  private final List<String> names = new ArrayList<>();

  /** Each row's count and sum of end times. */
  private final double[] sums;

  OutcomeCounts(List<String> outcomes, double[] saved) {
    names.addAll(outcomes);
    names.add("undecided");
    sums = Arrays.copyOf(saved, 2 * names.size());
  }

  void add(Observation.Ended ended) {
    int undecided = names.size() - 1;
    int row = ended.outcome() < 0 ? undecided : Math.min(ended.outcome(), undecided);
    sums[2 * row]++;
    sums[2 * row + 1] += ended.time();
  }

  /** Intervals are dear, so they are looked at after each 1 to 2% more runs. */
  boolean narrowerThan(double width, long runs) {
    return runs % Long.highestOneBit(Math.max(1, runs / 50)) == 0
        && IntStream.range(0, names.size())
            .mapToObj(row -> ProbabilityInterval.of(count(row), runs))
            .allMatch(interval -> interval.high() - interval.low() < width);
  }

  void writeOutcomes(TableWriter table, String keys, long runs) {
    for (int row = 0; row < names.size(); row++) {
      probability(table.cells(keys).text(names.get(row)), row, runs)
          .number(sums[2 * row + 1] / count(row))
          .endRow();
    }
  }

  /** Says so if some of the replicates were undecided, which the others' mean times leave out. */
  Optional<RunWarning> censoring(long runs, boolean invasion) {
    long undecided = count(names.size() - 1);
    if (undecided == 0 || undecided == runs) {
      return Optional.empty();
    }
    return Optional.of(
        new RunWarning(
            "undecided",
            (double) undecided / runs,
            undecided
                + " of "
                + runs
                + " replicates ended undecided"
                + (invasion ? ", and count as runs without a takeover" : "")
                + ". An outcome's mean time is the mean of the decided replicates only, so it is too short if the others would have been decided after run.until"));
  }

  /** Adds the cells count, runs, probability, low and high. */
  TableWriter probability(TableWriter table, int row, long runs) {
    ProbabilityInterval interval = ProbabilityInterval.of(count(row), runs);
    return table
        .whole(count(row))
        .whole(runs)
        .number((double) count(row) / runs)
        .number(tidy(interval.low()))
        .number(tidy(interval.high()));
  }

  /** Rounded to digits that every processor's logarithm agrees on. */
  static double tidy(double value) {
    return Double.parseDouble(NumberText.rounded(value, 10));
  }

  double[] save() {
    return sums.clone();
  }

  void clear() {
    Arrays.fill(sums, 0);
  }

  private long count(int row) {
    return (long) sums[2 * row];
  }
}
