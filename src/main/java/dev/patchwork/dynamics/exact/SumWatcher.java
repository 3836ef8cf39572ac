package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.RunningSums;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import java.util.Arrays;

/** Follows the sums over patches that outcomes read, in a block that hosts every patch. */
final class SumWatcher {
  private final PatchArrays patches;
  private final RunningSums sums;
  private final int[] slots;

  /** Each patch's share of each sum. */
  private final double[] shares;

  SumWatcher(PatchArrays patches) {
    this.patches = patches;
    sums = new RunningSums(patches.model.setup);
    slots = sums.slots();
    shares = new double[slots.length * patches.ids.length];
  }

  /** Sums all patches afresh, which also forgets the rounding so far. */
  void rebuild() {
    sums.clear();
    Arrays.fill(shares, 0);
    for (int index = 0; index < patches.ids.length; index++) {
      update(index);
    }
  }

  void update(int index) {
    for (int i = 0; i < slots.length; i++) {
      double share = patches.term(index, slots[i]);
      int at = index * slots.length + i;
      if (share != shares[at]) {
        sums.add(slots[i], shares[at], -1);
        sums.add(slots[i], share, 1);
        shares[at] = share;
      }
    }
  }

  boolean mayMeet() {
    return sums.mayMeet(patches.totals);
  }
}
