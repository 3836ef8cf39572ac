package dev.patchwork.run.statistics;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.plan.InvasionOutcome;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The tally of repeats of multilevel splitting: the mean of their estimates, with an interval from
 * their spread.
 */
final class RareEstimates implements OutcomeTally {
  private static final int FEWEST_REPEATS = 20;

  /** With repeats that vary more, a few of them carry the mean, and intervals cover too rarely. */
  private static final double MOST_VARIATION = 1.5;

  private final Scenario scenario;
  private final int rare;
  private final int undecided;

  /**
   * For each row the probability and that times the mean time, and last a takeover's probability
   * given an arrival.
   */
  private final List<PositiveMean> means = new ArrayList<>();

  RareEstimates(Scenario scenario, double[] saved) {
    this.scenario = scenario;
    rare = scenario.run().plan().rare().orElseThrow().outcome();
    undecided = scenario.outcomeNames().size();
    for (int i = 0; i <= 2 * (undecided + 1); i++) {
      means.add(
          saved.length == 0 ? new PositiveMean() : new PositiveMean(saved, i * PositiveMean.SAVED));
    }
  }

  @Override
  public void add(Observation observation) {
    if (observation instanceof Observation.Estimated repeat) {
      double[] sums = repeat.sums();
      for (int i = 0; i < sums.length; i++) {
        means.get(i).add(sums[i]);
      }
      if (!scenario.invasion().isEmpty()) {
        double fixed = sums[2 * InvasionOutcome.FIXED.ordinal()];
        double arrived = sums[2 * InvasionOutcome.LOST.ordinal()] + fixed + sums[2 * undecided];
        if (arrived > 0) {
          means.get(sums.length).add(fixed / arrived);
        }
      }
    }
  }

  @Override
  public boolean isPrecise(long runs) {
    OptionalDouble share = scenario.run().plan().relativePrecision();
    if (share.isEmpty() || runs < FEWEST_REPEATS) {
      return false;
    }
    ConfidenceInterval interval = means.get(2 * rare).interval();
    return interval.high() - interval.low() < share.getAsDouble() * means.get(2 * rare).mean();
  }

  @Override
  public TableWriter probability(TableWriter table, int row, long runs) {
    return cells(table, means.get(2 * row));
  }

  @Override
  public TableWriter takeover(TableWriter table, long runs) {
    return cells(
        table,
        scenario.run().plan().arrival().isEmpty()
            ? means.get(2 * InvasionOutcome.FIXED.ordinal())
            : means.get(means.size() - 1));
  }

  private TableWriter cells(TableWriter table, PositiveMean estimate) {
    // What nobody has seen leaves no spread to bound the other outcomes by.
    ConfidenceInterval interval =
        means.get(2 * rare).mean() == 0 && estimate.mean() == 1
            ? new ConfidenceInterval(Double.NaN, 1)
            : estimate.interval();
    return table
        .number(Double.NaN)
        .whole(estimate.count())
        .number(estimate.mean())
        .number(OutcomeTally.tidy(interval.low()))
        .number(OutcomeTally.tidy(Math.min(1, interval.high())));
  }

  @Override
  public double meanTime(int row) {
    return OutcomeTally.tidy(means.get(2 * row + 1).mean() / means.get(2 * row).mean());
  }

  @Override
  public List<RunWarning> warnings(long runs) {
    List<RunWarning> warnings = new ArrayList<>();
    PositiveMean estimate = means.get(2 * rare);
    if (estimate.mean() == 0) {
      warnings.add(
          new RunWarning(
              "never met",
              0,
              "no repeat of run.rare met the outcome, so its 0 has no upper limit; it may be impossible, or the progress measure a poor one"));
    } else if (estimate.variation() > MOST_VARIATION) {
      warnings.add(
          new RunWarning(
              "uneven repeats",
              estimate.variation(),
              "the repeats of run.rare have a standard deviation of "
                  + NumberText.rounded(estimate.variation(), 2)
                  + " times their mean, so the progress measure is a poor one and the interval may be too low; choose another, or raise run.rare.clones"));
    } else if (runs < 10) {
      warnings.add(
          new RunWarning(
              "few repeats",
              0,
              "the interval of run.rare rests on only " + runs + " repeats; use 20 or more"));
    }
    if (scenario.run().plan().relativePrecision().isPresent() && !isPrecise(runs)) {
      warnings.add(
          new RunWarning(
              "imprecise",
              0,
              "run.relative-precision was not reached in "
                  + runs
                  + " repeats, of which it needs at least "
                  + FEWEST_REPEATS));
    }
    for (int row = InvasionOutcome.ARRIVED;
        !scenario.invasion().isEmpty() && row <= undecided;
        row++) {
      double share = means.get(2 * row).mean();
      if (share > 0) {
        String name = row < undecided ? scenario.outcomeNames().get(row) : Scenario.UNDECIDED;
        warnings.add(
            new RunWarning(
                name,
                share,
                "trajectories end as '"
                    + name
                    + "' with probability "
                    + NumberText.rounded(share, 3)
                    + ", and "
                    + RunFolder.INVASION
                    + (row < undecided ? " leaves them out" : " counts them as no takeover")));
      }
    }
    return warnings;
  }

  @Override
  public double[] save() {
    return means.stream().flatMapToDouble(PositiveMean::save).toArray();
  }
}
