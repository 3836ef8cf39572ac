package dev.patchwork.engine;

import dev.patchwork.model.ExperimentPlan;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Decides, step by step, what the blocks do in a trial's replicates. */
sealed interface ReplicatePlanner permits WindowPlanner, BurnInPlanner, SplittingPlanner {

  static ReplicatePlanner of(
      Workload workload, int trial, long replicate, Consumer<Observation> out) {
    ExperimentPlan plan = workload.trial(trial, replicate).setup().scenario().run().plan();
    if (plan.rare().isPresent()) {
      return new SplittingPlanner(workload, trial, out);
    }
    return plan.arrival().isPresent()
        ? new BurnInPlanner(workload, trial, replicate, out)
        : new WindowPlanner(workload, trial, replicate, Leg.WHOLE, out);
  }

  boolean serves(int trial, long replicate);

  /** Begins the first of {@code count} replicates. */
  List<BlockCommand> begin(long replicate, int count, Optional<Snapshot> from);

  /** The next step; none when the replicate is over. */
  List<BlockCommand> next(BlockReport[] reports);

  double time();

  /** Those of the replicate so far. */
  long events();

  boolean failed();

  /**
   * A planner that cannot save in the middle of a replicate starts it again after an interruption.
   */
  default void requestSave() {}
}
