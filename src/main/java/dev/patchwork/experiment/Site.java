package dev.patchwork.experiment;

import dev.patchwork.dynamics.Layout;
import dev.patchwork.engine.Crew;
import dev.patchwork.engine.LocalCrew;
import dev.patchwork.model.Method;
import dev.patchwork.model.Scenario;

/** Where a run is computed. */
@FunctionalInterface
public interface Site {

  /**
   * Starts a crew. After {@link Crew.Listener#lost} it is asked for another. The crew has no
   * runners if the run was interrupted, or the listener told of a failure, while it was forming.
   */
  Crew assemble(Trials trials, Crew.Listener listener);

  /** In this process. */
  static Crew local(Trials trials, Crew.Listener listener) {
    Scenario scenario = trials.scenario();
    int threads = scenario.engine().threads();
    if (scenario.run().method() == Method.ODE) {
      return new OdeCrew(trials, (int) Math.min(threads, trials.replicates()), listener);
    }
    Plan plan = Plan.of(trials, threads);
    Layout layout = Layout.of(scenario.space(), plan.patchesPerActor());
    return new LocalCrew(
        trials.workload(layout), plan.coordinators(), threads, plan.hosted(), listener);
  }
}
