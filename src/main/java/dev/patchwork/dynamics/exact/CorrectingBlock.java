package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.gillespie.RewindableBlock;
import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.observation.EventRecords;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Exact, in one block of several. It runs the window as if no other block sent anything. A patch
 * whose arrivals then change runs again from its saved state and corrects what it sent, which may
 * change its neighbours' arrivals in turn. Each correction lies later than its cause, so this ends,
 * at the serial trajectory.
 */
final class CorrectingBlock extends RewindableBlock {
  /** Below one hop in this many events, running patch by patch beats time order. */
  private static final int RARE_HOPS = 50;

  private static final int FEW_BLOCKS = 32;

  private final HopLists hops;

  /**
   * Kept only where blocks are few; many would fill the heap with schedules that are not in use.
   */
  private final @Nullable NextEventQueue kept;

  /** Kept likewise, and only if most patches are recorded. */
  private final @Nullable FirstRunRecords firstRun;

  private final int firedSlot;

  /** The patches that must run again, first in first out. */
  private final int[] queue;

  private final boolean[] queued;
  private int queueHead;
  private int queueSize;

  /** A patch's arrivals, latest first. */
  private int[] arrivals = new int[4];

  private int arrived;

  /** The departures of a patch's previous run that this one has not reached yet. */
  private int previous = HopLists.NONE;

  private long hopped = 1;

  CorrectingBlock(PatchArrays patches, MigrantOutbox outbox) {
    super(patches, outbox);
    hops = new HopLists(size);
    kept = size > 1 && links.layout.blocks() <= FEW_BLOCKS ? NextEventQueue.of(patches) : null;
    firstRun =
        kept != null && 2 * patches.recorded.cardinality() > size
            ? new FirstRunRecords(links.layout, size)
            : null;
    firedSlot = model.firedSlot;
    queue = new int[size];
    queued = new boolean[size];
  }

  @Override
  public void advance(double windowEnd, boolean exchange) {
    boolean byPatch = size == 1 || hopped * RARE_HOPS < events;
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
    EventRecords tentative = firstRun == null ? null : firstRun.begin(!byPatch);
    if (byPatch) {
      correct();
    } else if (tentative != null) {
      EventRecords log = patches.log;
      patches.log = tentative;
      runInTimeOrder();
      patches.log = log;
      overrun();
    } else {
      quietly(this::runInTimeOrder);
    }
  }

  @Override
  public void receive(Migrants migrants) {
    if (overrun()) {
      return;
    }
    for (int m = 0; m < migrants.size(); m++) {
      int target = links.target(migrants.targets()[m]);
      int kind = (int) migrants.kinds()[m];
      if (kind < 0) {
        hops.withdraw(migrants.values()[m], ~migrants.sources()[m], target);
      } else {
        hops.add(migrants.values()[m], ~migrants.sources()[m], target, kind);
      }
      enqueue(target);
    }
  }

  /**
   * Recorded patches run once more, now that their arrivals are final, unless their first run
   * holds.
   */
  @Override
  public void commit() {
    if (open) {
      if (firstRun != null) {
        firstRun.addTo(patches.log);
      }
      patches.recorded.stream()
          .filter(index -> firstRun == null || firstRun.isCorrected(index))
          .forEach(this::replay);
      open = false;
    }
  }

  @Override
  protected void replay(int index) {
    run(index, Long.MAX_VALUE);
  }

  @Override
  protected boolean hasArrivals(int index) {
    return hops.firstIn(index) != HopLists.NONE;
  }

  /** Runs tentative work, which records nothing. */
  private void quietly(Runnable work) {
    boolean recording = patches.recording;
    patches.recording = false;
    work.run();
    patches.recording = recording;
    overrun();
  }

  private void runInTimeOrder() {
    NextEventQueue schedule = kept == null ? NextEventQueue.of(patches) : kept;
    schedule.rebuild();
    long fired = 0;
    long moved = 0;
    while (fired < budget) {
      int index = schedule.first();
      double time = schedule.time();
      if (time > end) {
        break;
      }
      int channel = schedule.channel();
      fired += Kernel.events(channel);
      patches.state[index * patches.stride + firedSlot] += Kernel.events(channel);
      patches.fire(index, time, channel);
      schedule.update(index, patches.next(index));
      if (channel >= patches.reactions) {
        int target = patches.target;
        hops.add(time, index, target, channel);
        moved++;
        if (target >= 0) {
          if (patches.recording) {
            patches.note(
                target,
                time,
                model.arrivalCode(channel - patches.reactions),
                patches.ids[index],
                1);
          }
          schedule.update(target, patches.arrive(target, channel, time));
        } else {
          outbox.toward(~target).add(patches.ids[index], ~target, channel, time);
        }
      }
    }
    events = fired;
    hopped = moved;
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
            if (firstRun != null) {
              firstRun.markCorrected(index);
            }
            long before = (long) patches.state[index * patches.stride + firedSlot];
            long allowed = budget - events - redone + before;
            events += run(index, allowed) - before;
            redone += before + arrived;
          }
        });
  }

  /** Runs one patch through the window, and returns its number of events. */
  private long run(int index, long allowed) {
    reset(index);
    previous = hops.detachOut(index);
    long fired = 0;
    arrived = gatherArrivals(index);
    for (int a = arrived - 1; a >= 0 && fired < allowed; a--) {
      int hop = arrivals[a];
      double time = hops.time(hop);
      int source = links.patch(hops.source(hop));
      // Of two events at one time, that of the lower patch comes first.
      fired +=
          runUntil(
              index, source > patches.ids[index] ? time : Math.nextDown(time), allowed - fired);
      patches.note(
          index, time, model.arrivalCode(hops.channel(hop) - patches.reactions), source, 1);
      patches.arrive(index, hops.channel(hop), time);
    }
    fired += runUntil(index, end, allowed - fired);
    withdrawBefore(index, PatchArrays.NEVER);
    patches.state[index * patches.stride + firedSlot] = (double) fired;
    return fired;
  }

  private long runUntil(int index, double until, long allowed) {
    long fired = 0;
    while (patches.next(index) <= until && fired < allowed) {
      fired += patches.react(index, until, allowed - fired);
      if (patches.hop >= 0) {
        send(index, patches.last, patches.target, patches.hop);
      }
    }
    return fired;
  }

  private void send(int index, double time, int target, int channel) {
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

  private void withdrawBefore(int index, double time) {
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

  private void enqueue(int index) {
    if (!queued[index]) {
      queued[index] = true;
      int tail = queueHead + queueSize++;
      queue[tail < size ? tail : tail - size] = index;
    }
  }

  /** Sorts a patch's arrivals by time and then source; their list is nearly in order already. */
  private int gatherArrivals(int index) {
    int count = 0;
    for (int hop = hops.firstIn(index); hop != HopLists.NONE; hop = hops.nextIn(hop)) {
      if (count == arrivals.length) {
        arrivals = Arrays.copyOf(arrivals, 2 * count);
      }
      int at = count++;
      for (; at > 0 && earlier(arrivals[at - 1], hop); at--) {
        arrivals[at] = arrivals[at - 1];
      }
      arrivals[at] = hop;
    }
    return count;
  }

  private boolean earlier(int a, int b) {
    return hops.time(a) < hops.time(b)
        || (hops.time(a) == hops.time(b)
            && links.patch(hops.source(a)) < links.patch(hops.source(b)));
  }
}
