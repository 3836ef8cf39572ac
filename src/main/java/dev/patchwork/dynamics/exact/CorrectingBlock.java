package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.gillespie.PatchArrays;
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
final class CorrectingBlock extends RerunningBlock {
  /** Below one hop in this many events, running patch by patch beats time order. */
  private static final int RARE_HOPS = 50;

  private static final int FEW_BLOCKS = 32;

  /**
   * Kept only where blocks are few; many would fill the heap with schedules that are not in use.
   */
  private final @Nullable NextEventQueue kept;

  /** Kept likewise, and only if most patches are recorded. */
  private final @Nullable FirstRunRecords firstRun;

  /** A patch's arrivals, latest first. */
  private int[] arrivals = new int[4];

  CorrectingBlock(PatchArrays patches, MigrantOutbox outbox) {
    super(patches, outbox, null);

    kept = size > 1 && links.layout.blocks() <= FEW_BLOCKS ? NextEventQueue.of(patches) : null;
    firstRun =
        kept != null && 2 * patches.recorded.cardinality() > size
            ? new FirstRunRecords(links.layout, size)
            : null;
  }

  @Override
  public void advance(double windowEnd, boolean exchange) {
    boolean byPatch = size == 1 || hopped * RARE_HOPS < events;
    open(windowEnd, byPatch);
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
  protected boolean hasArrivals(int index) {
    return hops.firstIn(index) != HopLists.NONE;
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
            patches.note(target, time, model.codes.other(channel), patches.ids[index], 1);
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
  public void receive(Migrants migrants) {
    for (int m = 0, count = overrun() ? 0 : migrants.size(); m < count; m++) {
      receiveHop(migrants, m);
    }
  }

  @Override
  void correcting(int index) {
    if (firstRun != null) {
      firstRun.markCorrected(index);
    }
  }

  @Override
  long run(int index, long allowed) {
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
      patches.note(index, time, model.codes.other(hops.channel(hop)), source, 1);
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
