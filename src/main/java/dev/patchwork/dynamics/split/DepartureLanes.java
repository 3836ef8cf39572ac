package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.lanes.LaneKernel;
import dev.patchwork.dynamics.lanes.LaneRunner;
import dev.patchwork.dynamics.lanes.PathTimer;

/** Draws the {@link Departures} of many patches side by side, where that is faster. */
final class DepartureLanes {
  private final PatchArrays patches;

  private final SplitBlock block;
  private final Departures departures;
  private final LaneRunner runner;
  private final PathTimer timer;
  private final int[] movers;
  private boolean used;

  /** A row of lanes for each mover: the individuals ahead of its walks, and their scales. */
  private final double[] ahead;

  private final double[] scales;

  DepartureLanes(PatchArrays patches, SplitBlock block, Departures departures, LaneRunner runner) {
    this.patches = patches;
    this.block = block;
    this.departures = departures;
    this.runner = runner;

    timer = runner.program().timer();
    movers = patches.model.movers;
    ahead = new double[movers.length * LaneKernel.LANES];
    scales = new double[ahead.length];
  }

  /** As {@link Departures#leave}, for a range of patches of which none is recorded. */
  long leave(int from, int to, double time, double window) {
    LaneKernel kernel = runner.kernel();
    if (kernel == null) {
      return departures.leave(from, to, time, window);
    }
    long left = 0;
    long now = System.nanoTime();
    for (int first = from; first < to; first += LaneKernel.LANES) {
      int end = Math.min(to, first + LaneKernel.LANES);
      boolean sideBySide = timer.lanesAreNext();
      long gone =
          sideBySide
              ? inLanes(kernel, first, end, time, window)
              : departures.leave(first, end, time, window);
      long before = now;
      now = System.nanoTime();
      used |= sideBySide && timer.lanesAreFaster();
      timer.record(sideBySide, now - before, gone + end - first);
      left += gone;
    }
    return left;
  }

  /** Whether lanes have been the chosen path at any time. */
  boolean used() {
    return used;
  }

  private long inLanes(LaneKernel kernel, int from, int to, double time, double window) {
    long planned = departures.plan(from, to, window, ahead, scales);
    long left = 0;
    for (long rest = ~planned & (-1L >>> (Long.SIZE - (to - from))); rest != 0; rest &= rest - 1) {
      int lane = Long.numberOfTrailingZeros(rest);
      left += departures.leave(from + lane, time, window);
      for (int at = lane; at < ahead.length; at += LaneKernel.LANES) {
        ahead[at] = -1;
      }
    }
    for (int index = from; index < to; index++) {
      kernel.loadStream(patches.random, index, index - from);
    }
    for (int mover = 0; mover < movers.length; mover++) {
      left += walk(kernel, from, to - from, mover);
    }
    for (int index = from; index < to; index++) {
      kernel.storeStream(patches.random, index, index - from);
    }
    return left;
  }

  private long walk(LaneKernel kernel, int from, int count, int mover) {
    int row = mover * LaneKernel.LANES;
    long walking = 0;
    for (int lane = 0; lane < count; lane++) {
      walking |= (~Double.doubleToRawLongBits(ahead[row + lane]) >>> 63) << lane;
    }
    long gone = 0;
    while (walking != 0) {
      walking = kernel.walk(walking, ahead, scales, row);
      block.sendEach(mover, from, walking, kernel);
      gone += Long.bitCount(walking);
    }
    return gone;
  }
}
