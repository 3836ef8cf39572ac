package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import java.util.Arrays;

/** The Langevin step of one patch without its noise, for forecasts. */
final class NoiselessSteps {
  private final TrialSetup setup;
  private final ContinuousRates rateLaws;
  private final double[] rates;

  NoiselessSteps(TrialSetup setup, ContinuousRates rateLaws) {
    this.setup = setup;
    this.rateLaws = rateLaws;
    rates = new double[rateLaws.size()];
  }

  /** Moves a state on for a length of time, at the rates that another has at a time. */
  void advance(double[] state, double[] ratesOf, double time, double length) {
    setup.pointModel().timeSlots().write(time, ratesOf, 0);
    rateLaws.possibleRates(ratesOf, 0, rates);
    Arrays.setAll(rates, r -> rates[r] * length);
    rateLaws.add(rates, state, 0);
    for (int s = 0; s < setup.scenario().species().size(); s++) {
      state[s] = Math.max(0, Math.min(state[s], setup.scenario().run().maxCount()));
    }
  }
}
