package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.gillespie.PatchArrays;
import java.util.Arrays;

/** A queue for few patches: a binary tree of winners, updated without branches. */
final class TournamentQueue implements NextEventQueue {
  private final PatchArrays patches;
  private final int leaves;

  /** The bits of each node's time, which order as the times do. */
  private final long[] times;

  private final int[] winners;

  /** Each patch's next channel, chosen ahead so that its event need not wait for the rates. */
  private final int[] channels;

  TournamentQueue(PatchArrays patches) {
    this.patches = patches;
    leaves = Integer.highestOneBit(2 * patches.ids.length - 1);
    times = new long[2 * leaves];
    winners = new int[2 * leaves];
    channels = new int[leaves];
    Arrays.fill(times, Double.doubleToRawLongBits(PatchArrays.NEVER));
  }

  @Override
  public void rebuild() {
    for (int i = 0; i < patches.ids.length; i++) {
      update(i, patches.next(i));
    }
  }

  @Override
  public int first() {
    return winners[1];
  }

  @Override
  public int channel() {
    return channels[first()];
  }

  @Override
  public double time() {
    return Double.longBitsToDouble(times[1]);
  }

  @Override
  public void update(int index, double time) {
    long best = Double.doubleToRawLongBits(time);
    int winner = index;
    for (int node = leaves + index; node > 1; node >>= 1) {
      times[node] = best;
      winners[node] = winner;
      long other = times[node ^ 1];
      // All ones if the sibling wins; a left sibling also wins a tie.
      long loses = (other - (node & 1) - best) >> 63;
      best ^= (best ^ other) & loses;
      winner ^= (winner ^ winners[node ^ 1]) & (int) loses;
    }
    times[1] = best;
    winners[1] = winner;
    if (time < PatchArrays.NEVER) {
      channels[index] = patches.choose(index);
    }
  }
}
