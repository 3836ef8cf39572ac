package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import dev.patchwork.observation.EventRecords;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A block that keeps the state from the start of its window, to run patches again or rewind. */
public abstract class RewindableBlock extends GillespieBlock implements Block.Rewindable {
  protected final MigrantOutbox outbox;
  protected long budget;
  double start;
  protected double end;
  protected boolean open;
  private final double[] savedState;
  private final long[] savedRandom;

  protected RewindableBlock(
      PatchArrays patches, MigrantOutbox outbox, @Nullable ViewSharing sharing) {
    super(patches, sharing);
    this.outbox = outbox;
    budget = Block.Rewindable.budget(links.layout, links.part);
    savedState = new double[patches.state.length];
    savedRandom = new long[patches.random.length];
  }

  /** Repeats a patch's window from its saved state, sending nothing. */
  protected abstract void replay(int index);

  /** Whether a migrant reaches a patch inside the open window. */
  protected abstract boolean hasArrivals(int index);

  @Override
  public void limit(long events) {
    budget = Math.min(events, Block.Rewindable.budget(links.layout, links.part));
  }

  protected void open(double windowEnd) {
    System.arraycopy(patches.state, 0, savedState, 0, savedState.length);
    System.arraycopy(patches.random, 0, savedRandom, 0, savedRandom.length);
    start = reached;
    end = windowEnd;
    reached = windowEnd;
    events = 0;
    redone = 0;
    open = true;
  }

  protected void reset(int index) {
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
  protected boolean overrun() {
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
  public EventRecords changes() {
    long leaped = patches.leaped;
    EventRecords log = patches.log;
    BitSet recorded = patches.recorded;
    double[] state = new double[patches.stride];
    long[] random = new long[2];
    Map<Integer, PatchFault> faults = new HashMap<>(patches.faults);
    patches.log = new EventRecords();
    patches.recorded = new BitSet();
    patches.recorded.set(0, size);
    patches.recording = true;
    patches.tracing = patches.watchedTerms.length > 0;

    TotalsTrace changes = new TotalsTrace(model);
    for (int i = 0; i < size; i++) {
      patches.log.truncate(0);
      int offset = i * patches.stride;
      if (savedState[offset + model.nextSlot] <= end || hasArrivals(i)) {
        System.arraycopy(patches.state, offset, state, 0, state.length);
        System.arraycopy(patches.random, 2 * i, random, 0, 2);
        replay(i);
        System.arraycopy(state, 0, patches.state, offset, state.length);
        System.arraycopy(random, 0, patches.random, 2 * i, 2);
      }
      changes.add(patches.ids[i], savedState, offset, patches.log);
      changes.reach(patches.restingSince(i));
    }

    patches.log = log;
    patches.leaped = leaped;
    patches.tracing = false;
    patches.recorded = recorded;
    patches.recording = !recorded.isEmpty();

    patches.faults.putAll(faults);
    return changes.finish();
  }
}
