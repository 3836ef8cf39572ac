package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.Scenario;

/** Migrants that move once a window, between patches whose reactions are exact. */
public record MigrantSteps(double hopWindow) implements MethodSteps {
  public static MigrantSteps of(TrialSetup setup) {
    return new MigrantSteps(setup.scenario().run().window().orElseThrow());
  }

  /** Whether the forecast can follow every link, without which it sees no error in movement. */
  public static boolean canBeForeseen(Scenario scenario) {
    return scenario.couplesPatches() && scenario.space().patches() <= PatchKind.MOST_LINKED;
  }

  @Override
  public int order() {
    return 1;
  }

  @Override
  public double length(double[] state, double time) {
    return 0;
  }

  @Override
  public double exactBelow() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public Setting setting() {
    return new Setting("window", "long", hopWindow);
  }
}
