package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.gillespie.RewindableBlock;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the blocks that correct each other share: a window's hops, and the patches that must run
 * again.
 */
abstract class RerunningBlock extends RewindableBlock implements Block.Correcting {
  final HopLists hops;
  final int firedSlot;

  /** The patches that must run again, first in first out. */
  private final int[] queue;

  private final boolean[] queued;
  private int queueHead;
  private int queueSize;

  /** How many messages the patch that ran last has taken in. */
  int arrived;

  /** The departures of a patch's previous run that this one has not reached yet. */
  int previous = HopLists.NONE;

  long hopped = 1;

  RerunningBlock(PatchArrays patches, MigrantOutbox outbox, @Nullable ViewSharing sharing) {
    super(patches, outbox, sharing);
    hops = new HopLists(size);
    firedSlot = model.firedSlot;
    queue = new int[size];
    queued = new boolean[size];
  }

  /** Runs one patch through the window, and returns its number of events. */
  abstract long run(int index, long allowed);

  /** Told of each patch that is corrected. */
  void correcting(int index) {}

  /** With {@code byPatch}, every patch waits to be run. */
  void open(double windowEnd, boolean byPatch) {
    hopped = 0;
    hops.clear();
    Arrays.fill(queued, byPatch);
    queueHead = 0;
    queueSize = byPatch ? size : 0;
    for (int i = 0; i < size; i++) {
      patches.state[i * patches.stride + firedSlot] = 0;
      queue[i] = i;
    }
    open(windowEnd);
  }

  /** Takes a hop, or its withdrawal. */
  void receiveHop(Migrants migrants, int m) {
    int target = links.target(migrants.targets()[m]);
    int kind = (int) migrants.kinds()[m];
    if (kind < 0) {
      hops.withdraw(migrants.values()[m], ~migrants.sources()[m], target);
    } else {
      hops.add(migrants.values()[m], ~migrants.sources()[m], target, kind);
    }
    enqueue(target);
  }

  @Override
  protected void replay(int index) {
    run(index, Long.MAX_VALUE);
  }

  /** Runs tentative work, which records nothing. */
  void quietly(Runnable work) {
    boolean recording = patches.recording;
    patches.recording = false;
    work.run();
    patches.recording = recording;
    overrun();
  }

  @Override
  public void correct() {
    quietly(
        () -> {
          while (queueSize > 0 && !overrun()) {
            int index = queue[queueHead];
            queueHead = queueHead + 1 == size ? 0 : queueHead + 1;
            queueSize--;
            queued[index] = false;
            correcting(index);
            long before = (long) patches.state[index * patches.stride + firedSlot];
            long allowed = budget - events - redone + before;
            events += run(index, allowed) - before;
            redone += before + arrived;
          }
        });
  }

  void send(int index, double time, int target, int channel) {
    withdrawBefore(index, time);
    int old = previous;
    if (old != HopLists.NONE
        && hops.time(old) == time
        && hops.target(old) == target
        && hops.channel(old) == channel) {
      previous = hops.nextOut(old);
      hops.relist(old, index);
      return;
    }
    withdrawBefore(index, Math.nextUp(time));
    hops.add(time, index, target, channel);
    hopped++;
    tell(index, time, target, channel);
  }

  void withdrawBefore(int index, double time) {
    for (;
        previous != HopLists.NONE && hops.time(previous) < time;
        previous = hops.nextOut(previous)) {
      int target = hops.target(previous);
      if (target >= 0) {
        hops.withdraw(hops.time(previous), index, target);
      }
      tell(index, hops.time(previous), target, ~hops.channel(previous));
    }
  }

  private void tell(int index, double time, int target, int kind) {
    if (target >= 0) {
      enqueue(target);
    } else {
      outbox.toward(~target).add(patches.ids[index], ~target, kind, time);
    }
  }

  void enqueue(int index) {
    if (!queued[index]) {
      queued[index] = true;
      int tail = queueHead + queueSize++;
      queue[tail < size ? tail : tail - size] = index;
    }
  }
}
