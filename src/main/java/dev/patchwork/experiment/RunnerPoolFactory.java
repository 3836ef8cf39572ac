package dev.patchwork.experiment;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.engine.LocalRunnerPool;
import dev.patchwork.engine.RunnerPool;
import dev.patchwork.model.Method;
import dev.patchwork.model.Scenario;

/** Where a run is computed. */
@FunctionalInterface
public interface RunnerPoolFactory {

  /**
   * Starts a pool. After {@link RunnerPool.Listener#lost} it is asked for another. The pool has no
   * runners if the run was interrupted, or the listener told of a failure, while it was forming.
   */
  RunnerPool assemble(Trials trials, RunnerPool.Listener listener);

  /** In this process. */
  static RunnerPool local(Trials trials, RunnerPool.Listener listener) {
    Scenario scenario = trials.scenario();
    int threads = scenario.engine().threads();
    if (scenario.run().method() == Method.ODE) {
      return new OdeCrew(trials, (int) Math.min(threads, trials.replicates()), listener);
    }
    ThreadPlan plan = ThreadPlan.of(trials, threads);
    BlockLayout layout = BlockLayout.of(scenario.space(), plan.patchesPerActor());
    return new LocalRunnerPool(
        trials.workload(layout), plan.coordinators(), threads, plan.hosted(), listener);
  }
}
