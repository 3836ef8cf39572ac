package dev.patchwork.run.statistics;

import dev.patchwork.model.plan.InvasionOutcome;
import dev.patchwork.model.plan.RunSettings;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The tally of plain replicates. */
final class OutcomeCounts implements OutcomeTally {
  /** Stopping at a lucky early count would bias the estimate. */
  private static final int FEWEST_RUNS = 100;

  private final Scenario scenario;
  private final int undecided;

  /** Each row's count and sum of end times. */
  private final double[] sums;

  OutcomeCounts(Scenario scenario, double[] saved) {
    this.scenario = scenario;
    undecided = scenario.outcomeNames().size();
    sums = Arrays.copyOf(saved, 2 * (undecided + 1));
  }

  @Override
  public void add(Observation observation) {
    if (observation instanceof Observation.Ended ended) {
      int row = ended.row(undecided);
      sums[2 * row]++;
      sums[2 * row + 1] += ended.time();
    }
  }

  /** Intervals are dear, so they are looked at after each 1 to 2% more runs. */
  @Override
  public boolean isPrecise(long runs) {
    RunSettings run = scenario.run();
    OptionalDouble relative = run.plan().relativePrecision();
    return run.stopsEarly()
        && runs % Long.highestOneBit(Math.max(1, runs / 50)) == 0
        && (run.precision().isEmpty()
            || IntStream.rangeClosed(0, undecided)
                .allMatch(
                    row ->
                        Math.max(width(row, runs), isInvasions(row) ? width(row, arrived(runs)) : 0)
                            < run.precision().getAsDouble()))
        && (relative.isEmpty() || (runs >= FEWEST_RUNS && isWithin(relative.getAsDouble(), runs)));
  }

  private boolean isWithin(double share, long runs) {
    return IntStream.range(0, scenario.invasion().isEmpty() ? undecided : InvasionOutcome.ARRIVED)
        .allMatch(row -> width(row, runs) < share * count(row) / runs);
  }

  /**
   * Whether invasion.csv gives its probability among the replicates in which a mutant has arrived.
   */
  private boolean isInvasions(int row) {
    return !scenario.invasion().isEmpty() && row == InvasionOutcome.FIXED.ordinal();
  }

  private long arrived(long runs) {
    return runs - IntStream.range(InvasionOutcome.ARRIVED, undecided).mapToLong(this::count).sum();
  }

  private double width(int row, long runs) {
    ConfidenceInterval interval = ConfidenceInterval.of(count(row), runs);
    return interval.high() - interval.low();
  }

  @Override
  public List<RunWarning> warnings(long runs) {
    List<RunWarning> warnings = new ArrayList<>();
    long open = count(undecided);
    if (open > 0 && open < runs) {
      warnings.add(
          new RunWarning(
              "undecided",
              (double) open / runs,
              open
                  + " of "
                  + runs
                  + " replicates ended undecided"
                  + (scenario.invasion().isEmpty() ? "" : ", and count as runs without a takeover")
                  + (Double.isFinite(scenario.until())
                      ? ". An outcome's mean time in outcomes.csv is the mean of the decided replicates only, so it is too short if the others would have been decided after run.until"
                      : ". They came to rest, and could never have been decided")));
    }
    for (int row = InvasionOutcome.ARRIVED;
        !scenario.invasion().isEmpty() && row < undecided;
        row++) {
      if (count(row) > 0) {
        warnings.add(
            new RunWarning(
                scenario.outcomeNames().get(row),
                (double) count(row) / runs,
                "in "
                    + count(row)
                    + " of "
                    + runs
                    + " replicates "
                    + (row == InvasionOutcome.NO_RESIDENT.ordinal()
                        ? "the resident died out before the mutant arrived"
                        : "no patch could take the mutant")
                    + "; "
                    + RunFolder.INVASION
                    + " leaves them out"));
      }
    }
    OptionalDouble relative = scenario.run().plan().relativePrecision();
    if (relative.isPresent() && !isWithin(relative.getAsDouble(), runs)) {
      warnings.add(
          new RunWarning(
              "imprecise", 0, "run.relative-precision was not reached in " + runs + " replicates"));
    }
    return warnings;
  }

  @Override
  public TableWriter probability(TableWriter table, int row, long runs) {
    ConfidenceInterval interval = ConfidenceInterval.of(count(row), runs);
    return table
        .whole(count(row))
        .whole(runs)
        .number((double) count(row) / runs)
        .number(OutcomeTally.tidy(interval.low()))
        .number(OutcomeTally.tidy(interval.high()));
  }

  @Override
  public TableWriter takeover(TableWriter table, long runs) {
    return probability(table, InvasionOutcome.FIXED.ordinal(), arrived(runs));
  }

  @Override
  public double meanTime(int row) {
    return sums[2 * row + 1] / count(row);
  }

  @Override
  public double[] save() {
    return sums.clone();
  }

  private long count(int row) {
    return (long) sums[2 * row];
  }

  @Override
  public double share(int row, long runs) {
    return (double) count(row) / (double) runs;
  }
}
