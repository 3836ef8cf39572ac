package dev.patchwork.dynamics.neighbours;

import dev.patchwork.dynamics.MigrantOutbox;

/* * Brings a block's views of its neighbours up to date at a stop, in rounds with all other blocks.
 */
public final class ViewSharing {

  public final NeighbourViews views;
  private final double[] states;
  private final int stride;
  private final int size;
  private final MigrantOutbox outbox;

  public ViewSharing(NeighbourViews views, double[] states, int stride, MigrantOutbox outbox) {
    this.views = views;
    this.states = states;
    this.stride = stride;
    this.outbox = outbox;
    size = states.length / stride;
  }

  /**
   * Shows every patch to its readers. Round 0 repeats rows that were restored, and from round 2 on
   * the sums come first.
   */
  public void share(int round) {
    for (int i = 0; i < size && round > 1; i++) {
      refresh(i);
    }
    for (int i = 0; i < size; i++) {
      if (round > 0) {
        views.show(i, states, i * stride);
      }
      views.send(i, outbox);
    }
  }

  /** Writes a patch's sums, once all rows have arrived. */
  public void refresh(int index) {
    views.rebuild(index, states, index * stride);
    views.sum(index, states, index * stride, false);
  }
}
