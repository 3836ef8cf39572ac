package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.gillespie.LinkedSteps;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.neighbours.NeighbourViews;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import java.util.function.IntConsumer;

/**
 * Exact, in one block of several, where patches read their neighbours. As in a {@link
 * CorrectingBlock}, a patch runs again when its inputs change, and those now include the rows that
 * its neighbours show. Within one instant a firing causes the effect, and both cause the rows,
 * which act only on later events. So corrections still end.
 */
final class LinkedCorrectingBlock extends RerunningBlock {
  private final NeighbourViews views;
  private final LinkedSteps steps;
  private final ShownRows shown;
  private final PatchInputs inputs = new PatchInputs();
  private final HeapQueue schedule;

  /**
   * The run in which each row was last gathered, so that two links to one neighbour count it once.
   */
  private final long[] gathered;

  private long runs;

  /** The instant in hand. */
  private double now;

  private int origin;

  private final IntConsumer shower = this::show;
  private final IntConsumer rescheduler = this::reschedule;
  private final IntConsumer gatherer = this::gather;
  private final IntConsumer enqueuer = this::enqueue;

  LinkedCorrectingBlock(PatchArrays patches, MigrantOutbox outbox, ViewSharing sharing) {
    super(patches, outbox, sharing);
    views = sharing.views;
    steps = new LinkedSteps(patches, views);
    shown = new ShownRows(views);
    schedule = new HeapQueue(patches);
    gathered = new long[views.rows()];
  }

  @Override
  public void advance(double windowEnd, boolean exchange) {
    open(windowEnd, false);
    shown.open();
    quietly(this::runInTimeOrder);
    for (int i = 0; i < size && reached == end; i++) {
      if (shown.first(i) != ShownRows.NONE) {
        shown.send(i, patches.ids[i], outbox);
      }
    }
  }

  private void runInTimeOrder() {
    schedule.rebuild();
    while (events < budget && schedule.time() <= end) {
      int index = schedule.first();
      int channel = schedule.channel();
      now = schedule.time();
      origin = patches.ids[index];
      events += Kernel.events(channel);
      patches.state[index * patches.stride + firedSlot] += Kernel.events(channel);
      steps.fire(index, now, channel);
      int target = steps.target;
      if (target != LinkedSteps.NO_TARGET) {
        hops.add(now, index, target, channel);
        if (target >= 0) {
          steps.affect(target, now, channel, origin);
        } else {
          outbox.toward(~target).add(origin, ~target, channel, now);
        }
      }
      steps.finish(now, index, true, shower, rescheduler);
    }
  }

  private void show(int index) {
    shown.add(index, now, origin);
  }

  private void reschedule(int index) {
    schedule.update(index, patches.next(index));
  }

  @Override
  public void receive(Migrants migrants) {
    for (int m = 0, count = overrun() ? 0 : migrants.size(); m < count; m++) {
      if (!ShownRows.isAboutRows(migrants.kinds()[m])) {
        receiveHop(migrants, m);
        continue;
      }
      int row = shown.receive(migrants.sources()[m], migrants.kinds()[m], migrants.values()[m]);
      if (row != ShownRows.NONE) {
        views.forEachReader(row, enqueuer);
      }
    }
  }

  @Override
  long run(int index, long allowed) {
    reset(index);
    previous = hops.detachOut(index);
    gatherInputs(index);
    int earlier = shown.detach(index);
    shown.showStart(index);
    views.rebuild(index, patches.state, index * patches.stride);
    int patch = patches.ids[index];
    long fired = 0;
    int place = 0;
    while (fired < allowed && Math.min(patches.next(index), inputs.time(place)) <= end) {
      // Of two events at one time, that of the lower patch comes first.
      boolean own =
          patches.next(index) < inputs.time(place)
              || (patches.next(index) == inputs.time(place) && patch <= inputs.origin(place));
      now = own ? patches.next(index) : inputs.time(place);
      origin = own ? patch : inputs.origin(place);
      if (own) {
        int channel = patches.choose(index);
        fired += Kernel.events(channel);
        steps.fire(index, now, channel);
        if (steps.target != LinkedSteps.NO_TARGET) {
          send(index, now, steps.target, channel);
        }
      }
      for (; inputs.time(place) == now && inputs.origin(place) == origin; place++) {
        int item = inputs.item(place);
        if (item >= 0) {
          steps.affect(index, now, hops.channel(item), origin);
        } else {
          steps.see(index, shown.apply(~item));
        }
      }
      steps.finish(now, index, false, shower, unused -> {});
    }
    withdrawBefore(index, PatchArrays.NEVER);
    patches.state[index * patches.stride + firedSlot] = (double) fired;
    if (!shown.isSame(index, earlier)) {
      views.forEachReader(index, enqueuer);
      shown.send(index, patch, outbox);
    }
    return fired;
  }

  private void gatherInputs(int index) {
    inputs.clear();
    runs++;
    for (int hop = hops.firstIn(index); hop != HopLists.NONE; hop = hops.nextIn(hop)) {
      inputs.add(hops.time(hop), links.patch(hops.source(hop)), hop);
    }
    views.forEachRead(index, gatherer);
    inputs.sort();
    arrived = inputs.size() / 2;
  }

  private void gather(int row) {
    if (gathered[row] != runs) {
      gathered[row] = runs;
      shown.showStart(row);
      for (int change = shown.first(row); change != ShownRows.NONE; change = shown.next(change)) {
        inputs.add(shown.time(change), shown.origin(change), ~change);
      }
    }
  }

  @Override
  protected void replay(int index) {
    super.replay(index);
    // A first run may list in two steps what this one lists in one, which changes nothing.
    outbox.drain();
  }

  @Override
  protected boolean hasArrivals(int index) {
    gatherInputs(index);
    return inputs.size() > 0;
  }

  @Override
  public void commit() {
    if (open) {
      patches.recorded.stream().forEach(this::replay);
      showAll(true);
      open = false;
    }
  }

  @Override
  public void rewind() {
    super.rewind();
    showAll(false);
  }

  private void showAll(boolean atEnd) {
    shown.showAll(atEnd);
    for (int i = 0; i < size; i++) {
      views.rebuild(i, patches.state, i * patches.stride);
    }
  }
}
