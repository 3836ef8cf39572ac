package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.steps.Hop;
import dev.patchwork.dynamics.steps.StepNeeds;
import dev.patchwork.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The migrants of a block's patches under the Langevin equations, from their leaving to their
 * landing.
 */
final class LangevinMigrants {
  private final Model model;
  private final ContinuousRates rateLaws;
  private final BlockLayout layout;
  private final LangevinStates store;
  private final GaussianFluxes fluxes;
  private final @Nullable LangevinNeighbours neighbours;
  private final int species;
  private final List<Migrants> arrivals = new ArrayList<>();

  /** For each patch and species, what has landed last. */
  private final double[] landed;

  private boolean underWay;

  LangevinMigrants(
      Model model,
      StepNeeds needs,
      BlockLayout layout,
      LangevinStates store,
      GaussianFluxes fluxes,
      @Nullable LangevinNeighbours neighbours) {
    this.model = model;
    this.layout = layout;
    this.store = store;
    this.fluxes = fluxes;
    this.neighbours = neighbours;
    rateLaws = needs.rateLaws();
    species = model.species().size();
    landed = new double[needs.hops ? store.size() * species : 0];
  }

  boolean anyCanMove() {
    return landed.length > 0;
  }

  boolean areUnderWay() {
    return underWay || !arrivals.isEmpty();
  }

  double outflow(int index) {
    return fluxes.outflow(index);
  }

  /**
   * Sends a patch's migrants, given its state without debts and its rates. Returns the cause of any
   * fault.
   */
  @Nullable String leave(int index, Hop hop, double window, double[] view, double[] rates) {
    double outflow = fluxes.outflow(index);
    for (int s = 0; s < species; s++) {
      double count = hop == Hop.FIRST ? view[s] : Math.min(view[s], landed[index * species + s]);
      double hops = view[s] > 0 ? rates[rateLaws.movement(s)] * window * outflow : 0;
      if (hops > 1) {
        return Hop.impossible(model.species().get(s), hops, window);
      } else if (hops > 0 && count != 0) {
        double[] weights = neighbours == null ? null : neighbours.weights(index, s, view);
        store.add(index, s, -fluxes.send(index, s, count, hop.chance(hops) / outflow, weights));
        underWay = true;
      }
    }
    return null;
  }

  void receive(Migrants migrants) {
    arrivals.add(migrants);
  }

  void land() {
    Arrays.fill(landed, 0);
    if (!arrivals.isEmpty()) {
      Migrants all = Migrants.merge(arrivals);
      for (int i = 0; i < all.size(); i++) {
        int index = layout.index(all.targets()[i]);
        store.add(index, (int) all.kinds()[i], all.values()[i]);
        landed[index * species + (int) all.kinds()[i]] += all.values()[i];
      }
    }
    drop();
  }

  void drop() {
    arrivals.clear();
    underWay = false;
  }
}
