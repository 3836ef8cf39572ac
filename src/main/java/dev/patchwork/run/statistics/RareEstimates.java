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
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * The tally of repeats of multilevel splitting: the mean of their estimates, with an interval from
 * their spread.
 */
final class RareEstimates implements OutcomeTally {
  private static final int FEWEST_REPEATS = 20;

  /**
   * If one of at least so many repeats has so large a share, and most find nothing, far larger ones
   * may be unseen.
   */
  private static final int REPEATS_JUDGED = 5;

  private static final double LARGEST_SHARE = 0.8;

  /** The trajectories that begin a repeat, at least, unless the user gives their number. */
  private static final int FEWEST_CLONES = 256;

  private final Scenario scenario;
  private final int rare;
  private final int undecided;

  /**
   * For each row the probability and that times the mean time, then the bound on unexplored routes,
   * and last the probability that an invasion's mutant arrives.
   */
  private final List<RepeatMean> means = new ArrayList<>();

  /** The summed products of the deviations of a takeover's probability and an arrival's. */
  private double together;

  RareEstimates(Scenario scenario, double[] saved) {
    this.scenario = scenario;
    rare = scenario.run().plan().rare().orElseThrow().outcome();
    undecided = scenario.outcomeNames().size();
    for (int i = 0; i < 2 * (undecided + 2); i++) {
      means.add(saved.length == 0 ? new RepeatMean() : new RepeatMean(saved, i * RepeatMean.SAVED));
    }
    together = saved.length == 0 ? 0 : saved[saved.length - 1];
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
        RepeatMean arrivals = means.get(means.size() - 1);
        together +=
            arrivals.values.count() == 0
                ? 0
                : (arrived - arrivals.mean())
                    * (fixed - means.get(2 * InvasionOutcome.FIXED.ordinal()).mean());
        arrivals.add(arrived);
      }
    }
  }

  @Override
  public boolean isPrecise(long runs) {
    return isPrecise(runs, 0);
  }

  /** More repeats would not narrow what unexplored routes add. */
  private boolean isPrecise(long runs, double unexplored) {
    OptionalDouble share = scenario.run().plan().relativePrecision();
    if (share.isEmpty() || runs < FEWEST_REPEATS) {
      return false;
    }
    Estimate reported =
        scenario.invasion().isEmpty() || rare != InvasionOutcome.FIXED.ordinal()
            ? Estimate.of(means.get(2 * rare))
            : takeover();
    return unexplored + reported.interval.high() - reported.interval.low()
        < share.getAsDouble() * reported.mean;
  }

  private record Estimate(double mean, ConfidenceInterval interval) {
    static Estimate of(RepeatMean numbers) {
      return new Estimate(numbers.mean(), numbers.interval());
    }

    /** Such routes may add to any outcome. They take from the rare one only its own small share. */
    Estimate widened(double unexplored, boolean isRare) {
      return new Estimate(
          mean,
          new ConfidenceInterval(
              Math.max(0, interval.low() - (isRare ? 0 : unexplored)),
              interval.high() + unexplored));
    }
  }

  /** Given an arrival. That is a ratio of means, and its variation follows by the delta method. */
  private Estimate takeover() {
    RepeatMean fixed = means.get(2 * InvasionOutcome.FIXED.ordinal());
    RepeatMean arrived = means.get(means.size() - 1);
    if (scenario.run().plan().arrival().isEmpty()) {
      return Estimate.of(fixed);
    }
    double ratio = fixed.mean() / arrived.mean();
    double shared = together / fixed.mean() / arrived.mean() / (double) (fixed.values.count() - 1);
    double variance =
        fixed.variation() * fixed.variation()
            + arrived.variation() * arrived.variation()
            - 2 * shared;
    return new Estimate(ratio, fixed.interval(ratio, Math.sqrt(Math.max(0, variance))));
  }

  @Override
  public TableWriter probability(TableWriter table, int row, long runs) {
    return cells(table, Estimate.of(means.get(2 * row)).widened(unexplored(), row == rare), runs);
  }

  @Override
  public TableWriter takeover(TableWriter table, long runs) {
    double arrived =
        scenario.run().plan().arrival().isEmpty() ? 1 : means.get(means.size() - 1).mean();
    return cells(
        table,
        takeover().widened(unexplored() / arrived, rare == InvasionOutcome.FIXED.ordinal()),
        runs);
  }

  /** The upper limit for the probability of the routes that no trajectory has taken. */
  private double unexplored() {
    RepeatMean bound = means.get(means.size() - 2);
    return bound.mean() > 0 ? bound.interval().high() : 0;
  }

  private TableWriter cells(TableWriter table, Estimate estimate, long runs) {
    // What nobody has seen leaves no spread, so the trajectories that began bound it as plain
    // replicates would.
    long begun = runs * scenario.run().plan().rare().orElseThrow().clones().orElse(FEWEST_CLONES);
    boolean unseen =
        estimate.mean() == 0 || (means.get(2 * rare).mean() == 0 && estimate.mean() == 1);
    ConfidenceInterval plain = ConfidenceInterval.of(estimate.mean() == 0 ? 0 : begun, begun);
    ConfidenceInterval interval =
        unseen
            ? new ConfidenceInterval(plain.low(), plain.high() + unexplored())
            : estimate.interval();
    return table
        .number(Double.NaN)
        .whole(runs)
        .number(estimate.mean())
        .number(OutcomeTally.tidy(interval.low()))
        .number(OutcomeTally.tidy(Math.min(1, interval.high())));
  }

  @Override
  public double meanTime(int row) {
    return OutcomeTally.tidy(means.get(2 * row + 1).mean() / means.get(2 * row).mean());
  }

  @Override
  public Optional<String> refusal(long runs) {
    RepeatMean estimate = means.get(2 * rare);
    double share = estimate.largestShare();
    // A rare jump that has fired by luck explains it, and has a bound of its own.
    return runs >= REPEATS_JUDGED
            && share > LARGEST_SHARE
            && estimate.isMostlyZero()
            && unexplored() <= (1 - share) * estimate.mean()
        ? Optional.of(
            "one of the "
                + runs
                + " repeats of run.rare carries "
                + NumberText.rounded(100 * share, 2)
                + "% of the estimate, which so cannot be trusted. Choose a run.rare.progress that grows in small steps all the way to the outcome, or raise run.rare.clones or run.replicates")
        : Optional.empty();
  }

  @Override
  public List<RunWarning> warnings(long runs) {
    List<RunWarning> warnings = new ArrayList<>();
    RepeatMean estimate = means.get(2 * rare);
    if (estimate.mean() == 0) {
      warnings.add(
          new RunWarning(
              "never met",
              0,
              "no repeat of run.rare met the outcome, so all that is known is the upper limit of its interval; it may be impossible, or the progress measure a poor one"));
    } else if (runs < 10) {
      warnings.add(
          new RunWarning(
              "few repeats",
              0,
              "the interval of run.rare rests on only " + runs + " repeats; use 20 or more"));
    }
    if (scenario.run().plan().relativePrecision().isPresent() && !isPrecise(runs, unexplored())) {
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
    return DoubleStream.concat(
            means.stream().flatMapToDouble(RepeatMean::save), DoubleStream.of(together))
        .toArray();
  }

  @Override
  public double share(int row, long runs) {
    return means.get(2 * row).mean();
  }
}
