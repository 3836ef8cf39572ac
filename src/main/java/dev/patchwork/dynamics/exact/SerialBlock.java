package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Findings;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.gillespie.BriefOutcomes;
import dev.patchwork.dynamics.gillespie.GillespieBlock;
import dev.patchwork.dynamics.gillespie.LinkedSteps;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.lanes.ReplicateLanes;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Exact, in a block that hosts every patch. Events run in time order, so each is final at once, and
 * the block stops by itself at an outcome or a fault.
 */
final class SerialBlock extends GillespieBlock implements Block.RunningAhead {
  /** Events after which a window ends early, which bounds the records that wait. */
  private static final int SLICE = 1 << 20;

  private final WallClockBudget wallClock = new WallClockBudget();

  private final NextEventQueue schedule;
  private final boolean watching;
  private final @Nullable SumWatcher sums;

  private final @Nullable ReplicateLanes ahead;
  private boolean scheduled;

  private final @Nullable LinkedSteps linked;
  private final IntConsumer rescheduler = this::reschedule;

  SerialBlock(PatchArrays patches, @Nullable ReplicateLanes ahead, @Nullable ViewSharing sharing) {
    super(patches, sharing);
    linked = sharing == null ? null : new LinkedSteps(patches, sharing.views);
    this.ahead = ahead;
    schedule = sharing == null ? NextEventQueue.of(patches) : new HeapQueue(patches);
    watching = size > 1 && !model.outcomes.isEmpty();

    patches.totals = new double[watching ? model.setup.model().measures() : 0];
    sums = watching && patches.watchedTerms.length > 0 ? new SumWatcher(patches) : null;
  }

  @Override
  public void advance(double end, boolean exchange) {
    if (size == 1) {
      advanceAlone(end);
    } else {
      advanceInTimeOrder(end);
    }
  }

  private void advanceAlone(double end) {
    long most = patches.recording ? SLICE / 4 : 4 * SLICE;
    long taken = ahead == null ? 0 : ahead.take(end);
    events = taken;
    for (long allowed = wallClock.begin();
        allowed > 0 && events - taken < most;
        allowed = wallClock.more()) {
      events += patches.react(0, end, allowed);
      if (patches.next(0) > end) {
        break;
      }
    }
    if (ahead != null) {
      ahead.advanced(events);
      if (events > taken) {
        ahead.diverged();
      }
    }
    double last = Math.max(events > 0 ? patches.last : 0, patches.restingSince(0));
    boolean stopped = patches.next(0) == PatchArrays.NEVER && (events > 0 || last > reached);
    reached = stopped ? last : Math.min(end, Math.nextDown(patches.next(0)));
  }

  private void advanceInTimeOrder(double end) {
    if (!scheduled) {
      schedule.rebuild();
      Arrays.fill(patches.totals, 0);
      for (int i = 0; watching && i < size; i++) {
        patches.tally(i * patches.stride, 1);
      }
      scheduled = true;
    }
    if (sums != null) {
      sums.rebuild();
    }
    events = 0;
    int fired = 0;
    int allowed = wallClock.begin();
    double last = reached;
    boolean stop = false;
    while (true) {
      int index = schedule.first();
      double time = schedule.time();
      // Events that share a time stay together, so that no layout can tell them apart.
      if (time > end || (stop && time > last)) {
        reached = stop || (time == PatchArrays.NEVER && fired > 0) ? last : end;
        schedule.putBack(index);
        break;
      }
      boolean hopped = linked == null ? step(index, time) : step(linked, index, time);
      last = time;
      stop |= !patches.faults.isEmpty() || (watching && decided(index, time, hopped));
      if (++fired == allowed) {
        allowed += wallClock.more();
        stop |= fired == allowed || fired >= SLICE;
      }
    }
  }

  private boolean decided(int index, double time, boolean hopped) {
    if (sums != null) {
      return sumsMayDecide(sums, index, time, hopped);
    }
    return patches.kernel.decided(patches.totals, 0)
        || (patches.brief.active() && maybeDecided(index, time, hopped));
  }

  /** A state that an intervention has replaced is left to the coordinator to judge. */
  private boolean sumsMayDecide(SumWatcher watcher, int index, double time, boolean hopped) {
    watcher.update(index);
    if (hopped) {
      watcher.update(patches.target);
    }
    return watcher.mayMeet()
        || (patches.brief.active()
            && !(patches.brief.of(index, time).isEmpty()
                && (!hopped || patches.brief.of(patches.target, time).isEmpty())));
  }

  private boolean maybeDecided(int index, double time, boolean hopped) {
    BriefOutcomes brief = new BriefOutcomes(patches);
    return brief.wasDecided(index, time, patches.totals, 0)
        || (hopped
            && (brief.wasDecided(patches.target, time, patches.totals, 0)
                || brief.bothIntervened(index, time)));
  }

  /** Returns whether the event was a hop. */
  private boolean step(int index, double time) {
    int channel = schedule.channel();
    events += Kernel.events(channel);
    patches.fire(index, time, channel);
    schedule.update(index, patches.next(index));
    if (channel >= patches.reactions) {
      int target = patches.target;
      patches.note(target, time, model.codes.other(channel), index, 1);
      schedule.update(target, patches.arrive(target, channel, time));
    } else if (watching && channel != Kernel.REJECTED) {
      patches.kernel.apply(patches.totals, 0, channel);
    }
    return channel >= patches.reactions;
  }

  /** Returns whether the event reached another patch. */
  private boolean step(LinkedSteps steps, int index, double time) {
    int channel = schedule.channel();
    events += Kernel.events(channel);
    steps.fire(index, time, channel);
    boolean across = steps.target != LinkedSteps.NO_TARGET;
    if (across) {
      patches.target = steps.target;
      steps.affect(steps.target, time, channel, index);
    }
    if (watching && channel != Kernel.REJECTED) {
      patches.kernel.apply(patches.totals, 0, channel);
      steps.applyEffect(patches.totals, channel);
    }
    steps.finish(time, index, true, shown -> {}, rescheduler);
    return across;
  }

  private void reschedule(int index) {
    schedule.update(index, patches.next(index));
  }

  @Override
  protected void disturbed(int index) {
    if (scheduled && size > 1) {
      reschedule(index);
    }
  }

  @Override
  public void settle(double time, boolean exchange, TimedChanges due) {
    super.settle(time, exchange, due);
    if (ahead != null && (time > 0 || due.hasTransfers())) {
      ahead.diverged();
    }
    scheduled &= settlesFew(time, exchange, due);
  }

  @Override
  public void restore(int index, double time, ByteBuffer in) {
    super.restore(index, time, in);
    if (ahead != null) {
      ahead.diverged();
    }
    scheduled = false;
  }

  @Override
  public void receive(Migrants migrants) {
    throw new IllegalStateException("the only block has no neighbour");
  }

  @Override
  public void bind() {
    super.bind();
    if (ahead != null) {
      ahead.bind();
    }
  }

  @Override
  public void start(long key) {
    super.start(key);
    if (ahead != null) {
      ahead.start(key);
    }
  }

  @Override
  public void expect(Upcoming upcoming) {
    if (ahead != null) {
      ahead.expect(upcoming);
    }
  }

  @Override
  public void report(Findings into) {
    super.report(into);
    into.usedLanes = ahead != null && ahead.used();
  }

  @Override
  public void verify() {
    super.verify();
    for (int s = 0; scheduled && watching && s < model.species; s++) {
      int species = s;
      double sum =
          IntStream.range(0, size)
              .mapToDouble(i -> patches.state[i * patches.stride + species])
              .sum();
      Block.require(
          patches.totals[s] == sum
              || !patches.faults.isEmpty()
              || patches.brief.active()
              || sum > 0x1p53
              || reached == 0,
          0,
          "a running total is not the patches' sum");
    }
  }
}
