package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.PointModel;

/** Names the quickest process in the rate equations' states, which is what keeps steps short. */
final class QuickestProcess {
  private QuickestProcess() {}

  static PatchFault of(
      RateEquations equations, PointModel pointModel, double[] states, double time) {
    equations.at(time);
    ContinuousRates rateLaws = equations.rateLaws();
    double[] rates = new double[rateLaws.size()];
    int width = pointModel.width();
    ContinuousRates.Pace quickest = new ContinuousRates.Pace(0, -1);
    int where = 0;
    for (int patch = 0; patch < equations.patches(); patch++) {
      ContinuousRates.Pace pace =
          rateLaws.quickest(states, patch * width, equations.scales()::typical);
      rateLaws.rates(states, patch * width, rates);
      for (int rate = rateLaws.movement(0); rate < rates.length; rate++) {
        double hops = rates[rate] * equations.outflow(patch);
        pace = hops > pace.perTime() ? new ContinuousRates.Pace(rate, hops) : pace;
      }
      if (pace.perTime() > quickest.perTime()) {
        quickest = pace;
        where = patch;
      }
    }
    return PatchFault.of(
        pointModel,
        "the quickest process is " + rateLaws.name(quickest.rate()),
        where,
        time,
        states,
        where * width);
  }
}
