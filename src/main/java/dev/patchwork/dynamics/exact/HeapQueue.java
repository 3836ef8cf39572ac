package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.gillespie.PatchArrays;

/**
 * A queue for patches that read their neighbours: a heap with four children a node. There an event
 * moves several patches' times, most of them by few levels, where a calendar would fill with
 * outdated entries.
 */
final class HeapQueue implements NextEventQueue {
  private final PatchArrays patches;
  private final double[] times;
  private final int[] indices;
  private final int[] places;

  HeapQueue(PatchArrays patches) {
    this.patches = patches;
    times = new double[patches.ids.length];
    indices = new int[times.length];
    places = new int[times.length];
  }

  @Override
  public void rebuild() {
    for (int at = times.length - 1; at >= 0; at--) {
      sink(at, at, patches.next(at));
    }
  }

  @Override
  public int first() {
    return indices[0];
  }

  @Override
  public int channel() {
    return patches.choose(indices[0]);
  }

  @Override
  public double time() {
    return times[0];
  }

  @Override
  public void update(int index, double time) {
    int at = places[index];
    if (time > times[at]) {
      sink(at, index, time);
      return;
    }
    for (int parent = (at - 1) >> 2;
        at > 0 && isBefore(time, index, parent);
        parent = (at - 1) >> 2) {
      put(at, indices[parent], times[parent]);
      at = parent;
    }
    put(at, index, time);
  }

  private void sink(int from, int index, double time) {
    int at = from;
    for (int child = 4 * at + 1; child < times.length; child = 4 * at + 1) {
      int best = child;
      for (int other = child + 1; other < Math.min(child + 4, times.length); other++) {
        best = isBefore(times[other], indices[other], best) ? other : best;
      }
      if (isBefore(time, index, best)) {
        break;
      }
      put(at, indices[best], times[best]);
      at = best;
    }
    put(at, index, time);
  }

  private boolean isBefore(double time, int index, int place) {
    return time < times[place] || (time == times[place] && index < indices[place]);
  }

  private void put(int at, int index, double time) {
    times[at] = time;
    indices[at] = index;
    places[index] = at;
  }
}
