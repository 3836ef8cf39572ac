package dev.patchwork.study;

import dev.patchwork.model.plan.ExperimentPlan;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.simulation.Audience;
import dev.patchwork.simulation.Replicate;
import java.util.Optional;

/**
 * A kind of experiment: what one of a run's replicates is, as a loop over a {@link Replicate}. One
 * thread uses it.
 */
public interface Study {
  /**
   * Gives out all that one replicate of a trial shows, of which the last is {@link
   * Observation.Ended}.
   *
   * @param count how many of the trial's follow each other from this one on
   * @param from a snapshot that it has given out before
   */
  void run(Trial trial, long number, int count, Optional<Snapshot> from, Audience out);

  static Study of(Trials trials, Replicate replicate) {
    ExperimentPlan plan = trials.scenario().run().plan();
    if (plan.rare().isPresent()) {
      return new Splitting(trials, replicate);
    }
    return plan.arrival().isPresent()
        ? new BurnIn(trials, replicate)
        : new PlainRun(trials, replicate);
  }
}
