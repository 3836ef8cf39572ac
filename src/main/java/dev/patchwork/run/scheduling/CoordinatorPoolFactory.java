package dev.patchwork.run.scheduling;

import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.actors.LocalCoordinatorPool;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.study.Trials;
import java.util.Optional;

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
    Optional<BlockLayout> layout =
        plan.hosted()
            ? Optional.empty()
            : Optional.of(BlockLayout.of(scenario.space(), plan.patchesPerActor()));
    // Akka is still being loaded by another thread.
    trials.generating().ifPresent(Dynamics.Generating::prepare);
    return new LocalCoordinatorPool(trials, layout, plan.coordinators(), threads, listener);
  }
}
