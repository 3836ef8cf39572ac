package dev.patchwork.scenario.readers;

import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.checks.StartStates;

/** The default of {@code run.max-count} under ode, where amounts may be in any unit. */
public final class OdeMaxCount {
  private static final double GROWTH = 1e8;
  private static final double MOST = 1e300;

  private OdeMaxCount() {}

  /** A large multiple of the starting counts, and of what the starting rates bring in the run. */
  public static double of(Scenario scenario) {
    double until = scenario.until();
    double duration = Double.isFinite(until) ? until : 1;
    double[] largest = {0};
    new StartStates(scenario)
        .forEach(
            state -> {
              for (int s = 0; s < scenario.species().size(); s++) {
                largest[0] = Math.max(largest[0], Math.abs(state.values()[s]));
              }
              for (Reaction reaction : ((ReactionNetwork) scenario.population()).reactions()) {
                double firings = Math.abs(state.of(reaction.limit())) * duration;
                largest[0] = firings > largest[0] ? firings : largest[0];
              }
            });
    return Math.min(MOST, GROWTH * largest[0]);
  }
}
