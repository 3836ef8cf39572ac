package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.time.WindowMeans;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells whether anything can happen in a patch under the Langevin equations. */
final class PatchActivity {
  private final ContinuousRates rateLaws;
  private final @Nullable WindowMeans means;
  private final double[] rates;
  private final int species;

  PatchActivity(ContinuousRates rateLaws, @Nullable WindowMeans means) {
    this.rateLaws = rateLaws;
    this.means = means;
    rates = new double[rateLaws.size()];
    species = rates.length - rateLaws.reactions().size();
  }

  /** At any time from one on. */
  boolean isPossible(double[] view, double outflow, double from) {
    return means == null ? actsNow(view, outflow) : mayAct(view, outflow, from, means);
  }

  private boolean actsNow(double[] view, double outflow) {
    if (rateLaws.possibleRates(view, 0, rates) >= 0) {
      return true;
    }
    for (int r = 0; r < rateLaws.reactions().size(); r++) {
      if (rates[r] > 0) {
        return true;
      }
    }
    for (int s = 0; s < species; s++) {
      if (view[s] * rates[rateLaws.movement(s)] * outflow > 0) {
        return true;
      }
    }
    return false;
  }

  private boolean mayAct(double[] view, double outflow, double from, WindowMeans timed) {
    return IntStream.range(0, rateLaws.reactions().size())
            .anyMatch(r -> timed.mayAct(r, from, view, 0) && !rateLaws.lacksSpecies(r, view))
        || IntStream.range(0, species)
            .anyMatch(
                s -> view[s] * outflow > 0 && timed.mayAct(rateLaws.movement(s), from, view, 0));
  }
}
