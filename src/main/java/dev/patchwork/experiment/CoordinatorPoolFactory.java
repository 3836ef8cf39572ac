package dev.patchwork.experiment;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.engine.CoordinatorPool;
import dev.patchwork.engine.LocalCoordinatorPool;
import dev.patchwork.model.Scenario;

/** Starts a run's coordinators, in this process or on workers. */
@FunctionalInterface
public interface CoordinatorPoolFactory {

  /**
   * Starts a pool. After {@link CoordinatorPool.Listener#lost} it is asked for another. The pool
   * has no coordinators if the run was interrupted, or the listener told of a failure, while it was
   * forming.
   */
  CoordinatorPool assemble(Trials trials, CoordinatorPool.Listener listener);

  /** In this process. */
  static CoordinatorPool local(Trials trials, CoordinatorPool.Listener listener) {
    Scenario scenario = trials.scenario();
    int threads = scenario.engine().threads();

    ThreadPlan plan = ThreadPlan.of(trials, threads);
    BlockLayout layout = BlockLayout.of(scenario.space(), plan.patchesPerActor());
    // Akka is still being loaded by another thread.
    trials.trial(0).dynamics().prepare();
    return new LocalCoordinatorPool(
        trials.workload(layout), plan.coordinators(), threads, plan.hosted(), listener);
  }
}
