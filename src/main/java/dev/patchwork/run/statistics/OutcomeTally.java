package dev.patchwork.run.statistics;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.results.TableWriter;
import java.util.List;
import java.util.Optional;

/**
 * How a trial's replicates have ended so far, by outcome. The last row is that of the undecided.
 */
public sealed interface OutcomeTally permits OutcomeCounts, RareEstimates {

  static OutcomeTally of(Scenario scenario, double[] saved) {
    return scenario.run().plan().rare().isPresent()
        ? new RareEstimates(scenario, saved)
        : new OutcomeCounts(scenario, saved);
  }

  void add(Observation observation);

  /** Whether the trial can stop after this many replicates. */
  boolean isPrecise(long runs);

  /** Adds the cells count, runs, probability, low and high. */
  TableWriter probability(TableWriter table, int row, long runs);

  /** Likewise for a takeover, among the replicates in which a mutant has arrived. */
  TableWriter takeover(TableWriter table, long runs);

  double meanTime(int row);

  /** What speaks against the finished trial's numbers. */
  List<RunWarning> warnings(long runs);

  double[] save();

  /** Rounded to digits that every processor's logarithm agrees on. */
  static double tidy(double value) {
    return Double.isFinite(value) ? Double.parseDouble(NumberText.rounded(value, 10)) : Double.NaN;
  }

  /** Why the trial's estimates cannot be given, if so. */
  default Optional<String> refusal(long runs) {
    return Optional.empty();
  }

  /** The estimate of a row's probability. */
  double share(int row, long runs);
}
