package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Events;
import dev.patchwork.dynamics.Fault;
import dev.patchwork.dynamics.Outbox;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** A block that keeps the state from the start of its window, to run patches again or rewind. */
abstract sealed class TentativeBlock extends PatchBlock implements Block.Rewindable
    permits ExactBlock, SplitBlock {
  final Outbox outbox;
  long budget;
  double start;
  double end;
  boolean open;
  private final double[] savedState;
  private final long[] savedRandom;

  TentativeBlock(Patches patches, Outbox outbox) {
    super(patches);
    this.outbox = outbox;
    budget = Block.Rewindable.budget(links.layout, links.part);
    savedState = new double[patches.state.length];
    savedRandom = new long[patches.random.length];
  }

  /** Repeats a patch's window from its saved state, sending nothing. */
  abstract void replay(int index);

  /** Whether a migrant reaches a patch inside the open window. */
  abstract boolean hasArrivals(int index);

  @Override
  public void limit(long events) {
    budget = Math.min(events, Block.Rewindable.budget(links.layout, links.part));
  }

  void open(double windowEnd) {
    System.arraycopy(patches.state, 0, savedState, 0, savedState.length);
    System.arraycopy(patches.random, 0, savedRandom, 0, savedRandom.length);
    start = reached;
    end = windowEnd;
    reached = windowEnd;
    events = 0;
    redone = 0;
    open = true;
  }

  void reset(int index) {
    int offset = index * patches.stride;
    if (patches.failed(index)) {
      patches.faults.remove(index);
    }
    patches.brief.forget(patches.ids[index]);
    System.arraycopy(savedState, offset, patches.state, offset, patches.stride);
    patches.random[2 * index] = savedRandom[2 * index];
    patches.random[2 * index + 1] = savedRandom[2 * index + 1];
  }

  /** Gives up a window that is over its budget, or is mostly being done again. */
  boolean overrun() {
    if (events + redone >= budget || (redone > 16 * events + 500 && end > Math.nextUp(start))) {
      reached = start;
    }
    return reached < end;
  }

  @Override
  public void rewind() {
    for (int i = 0; i < size; i++) {
      reset(i);
    }
    reached = start;
    open = false;
  }

  @Override
  public Events changes() {
    Events log = patches.log;
    BitSet recorded = patches.recorded;
    double[] state = new double[patches.stride];
    long[] random = new long[2];
    Map<Integer, Fault> faults = new HashMap<>(patches.faults);
    patches.log = new Events();
    patches.recorded = new BitSet();
    patches.recorded.set(0, size);
    patches.recording = true;

    Changes changes = new Changes(program);
    for (int i = 0; i < size; i++) {
      patches.log.truncate(0);
      int offset = i * patches.stride;
      if (savedState[offset + program.nextSlot] <= end || hasArrivals(i)) {
        System.arraycopy(patches.state, offset, state, 0, state.length);
        System.arraycopy(patches.random, 2 * i, random, 0, 2);
        replay(i);
        System.arraycopy(state, 0, patches.state, offset, state.length);
        System.arraycopy(random, 0, patches.random, 2 * i, 2);
      }
      changes.add(savedState, offset, patches.log);
    }

    patches.log = log;
    patches.recorded = recorded;
    patches.recording = !recorded.isEmpty();

    patches.faults.putAll(faults);
    return changes.finish();
  }
}
