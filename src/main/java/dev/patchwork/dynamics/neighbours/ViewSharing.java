package dev.patchwork.dynamics.neighbours;

import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.observation.ValidityReadings;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Brings a block's views of its neighbours up to date at a stop, in rounds with all other blocks,
 * and measures how far they had drifted.
 */
public final class ViewSharing {

  /** Drifts are added up in whole thousandths, which any order sums alike. */
  private static final double PARTS = 1000;

  public final NeighbourViews views;
  private final double[] states;
  private final int stride;
  private final int size;
  private final MigrantOutbox outbox;
  private final int[] slots;
  private final double[] before;
  private final double[] drift = new double[2];

  public ViewSharing(NeighbourViews views, double[] states, int stride, MigrantOutbox outbox) {
    this.views = views;
    this.states = states;
    this.stride = stride;
    this.outbox = outbox;
    size = states.length / stride;
    slots = views.slots();
    before = new double[slots.length];
  }

  /**
   * Shows every patch to its readers. Round 0 repeats rows that were restored, and from round 2 on
   * the sums come first.
   */
  public void share(int round) {
    for (int i = 0; i < size && round > 1; i++) {
      refresh(i, false);
    }
    for (int i = 0; i < size; i++) {
      if (round > 0) {
        views.show(i, states, i * stride);
      }
      views.send(i, outbox);
    }
  }

  /** Writes a patch's sums, once all rows have arrived. */
  public void refresh(int index, boolean measured) {
    int offset = index * stride;
    Arrays.setAll(before, sum -> states[offset + slots[sum]]);
    views.rebuild(index, states, offset);
    views.sum(index, states, offset, false);
    for (int sum = 0; sum < slots.length && measured; sum++) {
      double now = states[offset + slots[sum]];
      double share = Math.abs(now - before[sum]) / Math.max(Math.abs(now), Math.abs(before[sum]));
      if (share >= 0) {
        drift[0] += Math.rint(PARTS * Math.min(1, share));
        drift[1]++;
      }
    }
  }

  /** The block's readings with two more sums at their end. */
  public ValidityReadings withDrift(ValidityReadings readings) {
    double[] sums =
        DoubleStream.concat(DoubleStream.of(readings.sums()), DoubleStream.of(drift)).toArray();
    Arrays.fill(drift, 0);
    return new ValidityReadings(readings.maxima(), sums);
  }

  /** The mean share by which a sum has changed between two exchanges, from {@link #withDrift}. */
  static double meanDrift(ValidityReadings readings) {
    double[] sums = readings.sums();
    return sums.length < 2 ? 0 : sums[sums.length - 2] / sums[sums.length - 1] / PARTS;
  }
}
