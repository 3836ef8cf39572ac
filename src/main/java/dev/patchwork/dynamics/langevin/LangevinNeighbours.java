package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.neighbours.NeighbourViews;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import dev.patchwork.model.Model;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The sums over links under the Langevin equations. They are taken from a copy of the states, in
 * which debts are 0.
 */
final class LangevinNeighbours {
  final ViewSharing sharing;
  private final double[] states;
  private final double[] copy;
  private final int width;
  private final int species;
  private final Map<Integer, Integer> byMover;

  LangevinNeighbours(
      Model model, NeighbourViews views, double[] states, int width, MigrantOutbox outbox) {
    this.states = states;
    this.width = width;
    copy = new double[states.length];
    species = model.species().size();
    sharing = new ViewSharing(views, copy, width, outbox);
    byMover = model.neighbourhood().orElseThrow().byMover();
  }

  private void load(int index) {
    for (int slot = 0, at = index * width; slot < width; slot++, at++) {
      copy[at] = slot < species ? Math.max(0, states[at]) : states[at];
    }
  }

  private void store(int index) {
    for (int slot : sharing.views.slots()) {
      states[index * width + slot] = copy[index * width + slot];
    }
  }

  void share(int round) {
    for (int index = 0; index * width < states.length && round < 2; index++) {
      load(index);
    }
    sharing.share(round);
  }

  void refresh(boolean restored) {
    for (int index = 0; index * width < states.length; index++) {
      if (restored) {
        sharing.views.rebuild(index, copy, index * width);
      } else {
        sharing.refresh(index);
        store(index);
      }
    }
  }

  /** Movement reads the patch's own counts as they are now. */
  void beforeLeaving(int index) {
    if (!byMover.isEmpty()) {
      load(index);
      sharing.views.sum(index, copy, index * width, true);
      store(index);
    }
  }

  /**
   * The weights by which a species leaves, which add up to the outflow; null if they are the links'
   * own.
   */
  double @Nullable [] weights(int index, int mover, double[] view) {
    Integer sum = byMover.get(mover);
    if (sum == null) {
      return null;
    }
    double[] shares = sharing.views.shares(index, sum, view, 0);
    double mean = view[sharing.views.slots()[sum]];
    Arrays.setAll(shares, link -> shares[link] / mean);
    return shares;
  }
}
