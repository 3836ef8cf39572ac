package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Findings;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.gillespie.LinkTargets;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.gillespie.RewindableBlock;
import dev.patchwork.dynamics.lanes.LaneRunner;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import dev.patchwork.dynamics.steps.Paces;
import dev.patchwork.dynamics.steps.StepGauge;
import dev.patchwork.dynamics.steps.StepNeeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Split: patches react alone, and at each exchange all their migrants hop at once. */
final class SplitBlock extends RewindableBlock implements Block.Stepping {
  /** The patches that go through a window together, while they are in the processor's cache. */
  static final int GROUP = 512;

  private final @Nullable LaneRunner lanes;
  private final @Nullable StepGauge gauge;
  private final Departures departures;

  private final int movers;

  /** The migrants waiting to land, by mover and patch. */
  private double[] incoming;

  /** Likewise those that have made their first hop, while they may make their second. */
  private double[] landed;

  /** Those of them that go to recorded patches, which list them by source. */
  private final Migrants.Builder noted = new Migrants.Builder();

  private final List<Migrants> received = new ArrayList<>();

  private int logged;

  /** Hops count when they land, as a shorter window would not make them fewer. */
  private long hopped;

  /** The window of the next exchange. */
  private double length;

  SplitBlock(
      PatchArrays patches,
      MigrantOutbox outbox,
      Optional<StepNeeds> needs,
      @Nullable LaneRunner lanes,
      @Nullable ViewSharing sharing) {
    super(patches, outbox, sharing);
    this.lanes = lanes;
    gauge = needs.map(known -> new StepGauge(known, patches.ids)).orElse(null);
    movers = model.movers.length;
    incoming = new double[size * movers];
    landed = new double[incoming.length];

    departures = new Departures(patches, this, sharing == null ? null : sharing.views);
  }

  @Override
  public void advance(double windowEnd, boolean exchange) {
    open(windowEnd);
    logged = patches.log.size();
    long fired = 0;
    hopped = 0;

    for (int from = 0; from < size && fired < budget; from += GROUP) {
      int to = Math.min(size, from + GROUP);
      if (lanes == null || isRecorded(from, to)) {
        for (int i = from; i < to && fired < budget; i++) {
          fired += patches.react(i, windowEnd, budget - fired);
        }
      } else {
        fired += lanes.advance(patches.state, patches.random, from, to, windowEnd, budget - fired);
        fired += finishReactions(from, to, budget - fired);
      }
      hopped += exchange && fired < budget ? departures.leave(from, to, windowEnd, length) : 0;
    }
    events = fired;
    overrun();
  }

  @Override
  public Paces paces(double from, double to) {
    return Objects.requireNonNull(gauge).measure(patches.state, patches.stride, from, to);
  }

  @Override
  public void headFor(double stop, double window) {
    patches.stop = stop;
    length = window;
  }

  private boolean isRecorded(int from, int to) {
    int recorded = patches.recording ? patches.recorded.nextSetBit(from) : -1;
    return recorded >= 0 && recorded < to;
  }

  @Override
  public void relay() {
    landAll(end);
    if (!model.alarms.isEmpty()) {
      // A when sees a migrant in every patch that it passes.
      super.settle(end, true, TimedChanges.NONE);
      Arrays.setAll(
          landed,
          at ->
              Math.min(
                  landed[at], patches.state[at % size * patches.stride + model.movers[at / size]]));
    }
    departures.among(landed);
    for (int from = 0; from < size; from += GROUP) {
      hopped += departures.leave(from, Math.min(size, from + GROUP), end, length);
    }
    departures.among(null);
  }

  /** Does what the lanes have left, such as a patch's events after an intervention. */
  private long finishReactions(int from, int to, long allowed) {
    long fired = 0;
    for (int i = from; i < to; i++) {
      if (patches.next(i) <= end) {
        patches.renewIfNeeded(i);
        fired += patches.react(i, end, allowed - fired);
      }
    }
    return fired;
  }

  @Override
  public void bind() {
    super.bind();
    departures.rates().bind();
    if (lanes != null) {
      lanes.bind();
    }
  }

  /** Sends one of a mover from each of these places in a group to its target. */
  void sendAll(int mover, int from, int[] places, int[] targets, int count) {
    int row = mover * size;
    boolean all = patches.recording;
    int outside = 0;
    for (int i = 0; i < count && !all; i++) {
      if (targets[i] >= 0) {
        incoming[row + targets[i]]++;
      } else {
        places[outside] = places[i];
        targets[outside++] = targets[i];
      }
    }
    for (int i = 0; i < (all ? count : outside); i++) {
      send(from + places[i], mover, targets[i], 1);
    }
  }

  /** Sends some of a mover from a hosted patch to a {@link LinkTargets} target. */
  void send(int index, int mover, int target, double amount) {
    if (target < 0) {
      outbox.toward(~target).add(patches.ids[index], ~target, mover, amount);
    } else {
      incoming[mover * size + target] += amount;
    }
    if (patches.recording) {
      patches.note(index, end, model.codes.departure(mover), links.patch(target), amount);
      if (target >= 0 && patches.recorded.get(target)) {
        noted.add(patches.ids[index], patches.ids[target], mover, amount);
      }
    }
  }

  @Override
  public void receive(Migrants migrants) {
    for (int m = 0; m < migrants.size(); m++) {
      incoming[(int) migrants.kinds()[m] * size + links.target(migrants.targets()[m])] +=
          migrants.values()[m];
    }
    if (patches.recording) {
      received.add(migrants);
    }
  }

  @Override
  public void settle(double time, boolean exchange, TimedChanges due) {
    if (exchange) {
      landAll(time);
    }
    super.settle(time, exchange, due);
    events = exchange ? hopped : 0;
  }

  @Override
  public void prepareTransfers(double time, boolean exchange) {
    if (exchange) {
      landAll(time);
    }
    super.prepareTransfers(time, exchange);
    events = exchange ? hopped : 0;
  }

  private void landAll(double time) {
    if (patches.recording) {
      noteArrivals(time);
    }
    for (int mover = 0; mover < movers; mover++) {
      land(mover);
    }
    double[] empty = landed;
    Arrays.fill(empty, 0);
    landed = incoming;
    incoming = empty;
  }

  private void land(int mover) {
    double[] state = patches.state;
    int stride = patches.stride;
    int slot = model.movers[mover];
    for (int i = 0; i < size; i++) {
      state[i * stride + slot] += incoming[mover * size + i];
    }
  }

  private void noteArrivals(double time) {
    received.add(noted.build());
    Migrants all = Migrants.merge(received.stream().map(Migrants::bySource).toList());
    received.clear();
    for (int m = 0; m < all.size(); m++) {
      int code = model.codes.arrival((int) all.kinds()[m]);
      patches.note(links.target(all.targets()[m]), time, code, all.sources()[m], all.values()[m]);
    }
  }

  @Override
  public void commit() {
    super.commit();
    open = false;
  }

  @Override
  public void report(Findings into) {
    super.report(into);

    into.usedLanes = lanes != null && lanes.used();
  }

  @Override
  public void verify() {
    super.verify();
    for (int at = 0; at < incoming.length && patches.faults.isEmpty(); at++) {
      Block.require(incoming[at] == 0, patches.ids[at % size], "migrants have not landed");
    }
  }

  @Override
  public void rewind() {
    super.rewind();
    patches.log.truncate(logged);
    dropMigrants();
  }

  @Override
  public void start(long key) {
    super.start(key);
    dropMigrants();
  }

  private void dropMigrants() {

    Arrays.fill(incoming, 0);
    noted.build();
    received.clear();
  }

  @Override
  protected void replay(int index) {
    reset(index);
    patches.react(index, end, Long.MAX_VALUE);
  }

  /** A patch may yet plan a leap that ends before its next event. */
  @Override
  protected boolean hasArrivals(int index) {
    return model.leaps();
  }

  @Override
  protected boolean atRest() {
    return !(open && hopped > 0)
        && super.atRest()
        && IntStream.range(0, size)
            .noneMatch(
                index ->
                    departures.rates().mayMove(index, reached - length)
                        || (sharing != null
                            && !sharing.views.isCurrent(
                                index, patches.state, index * patches.stride)));
  }
}
