package dev.patchwork.dynamics.leap;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.forecast.MethodSteps;
import dev.patchwork.dynamics.kernel.KernelModel;

/** The leaps that the planner chooses. Their mean is the midpoint rule's. */
public final class LeapSteps implements MethodSteps {
  private final LeapModel model;
  private final LeapPlanner planner;
  private final double window;

  public LeapSteps(TrialSetup setup) {
    model = new LeapModel(new KernelModel(setup));
    planner = new LeapPlanner(model);
    window =
        setup.model().couplesPatches()
            ? setup.model().numerics().window().orElseThrow()
            : Double.POSITIVE_INFINITY;
  }

  @Override
  public int order() {
    return 2;
  }

  /** A reaction that fires at its own time ends the leap. */
  @Override
  public double length(double[] state, double time) {
    planner.look(state, 0, time);
    double longest = Math.min(planner.longest(), window);
    double planned = longest > 0 ? planner.shortened(longest, planner.pace()) : 0;
    double single = 0;
    for (int r = 0; r < model.reactions; r++) {
      single += planner.leaps(r, planned) ? 0 : planner.rates[r];
    }
    return planned / (1 + planned * single);
  }

  @Override
  public double exactBelow() {
    return 3 / model.tolerance;
  }

  @Override
  public long work() {
    return 3L * model.reactions * (model.species + 4);
  }

  @Override
  public Setting setting() {
    return new Setting("tolerance", "large", model.tolerance);
  }
}
