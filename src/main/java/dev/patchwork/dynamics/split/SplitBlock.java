package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.kernel.LinkTargets;
import dev.patchwork.dynamics.kernel.PatchArrays;
import dev.patchwork.dynamics.kernel.RewindableBlock;
import dev.patchwork.observation.ValidityReadings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Split: patches react alone, and at each exchange all their migrants hop at once. */
final class SplitBlock extends RewindableBlock {
  private final ExchangeTimes exchanges;
  private final Departures departures;
  private final int movers;

  /** The migrants waiting to land, by patch and mover. */
  private final double[] incoming;

  /** Those of them that go to recorded patches, which list them by source. */
  private final Migrants.Builder noted = new Migrants.Builder();

  private final List<Migrants> received = new ArrayList<>();

  private int logged;

  /** Hops count when they land, as a shorter window would not make them fewer. */
  private long hopped;

  SplitBlock(PatchArrays patches, MigrantOutbox outbox, ExchangeTimes exchanges) {
    super(patches, outbox);
    this.exchanges = exchanges;
    movers = model.movers.length;
    incoming = new double[size * movers];

    departures = new Departures(patches, this);
  }

  @Override
  public void advance(double windowEnd, boolean exchange) {
    open(windowEnd);
    logged = patches.log.size();
    long fired = 0;
    hopped = 0;
    double length = exchange ? exchanges.length(windowEnd) : 0;
    for (int i = 0; i < size && fired < budget; i++) {
      fired += patches.react(i, windowEnd, budget - fired);
      if (exchange) {
        hopped += departures.leave(i, windowEnd, length);
      }
    }
    events = fired;
    overrun();
  }

  /** Sends some of a mover from a hosted patch to a {@link LinkTargets} target. */
  void send(int index, int mover, int target, double amount) {
    if (target < 0) {
      outbox.toward(~target).add(patches.ids[index], ~target, mover, amount);
    } else {
      incoming[target * movers + mover] += amount;
    }
    if (patches.recording) {
      patches.note(index, end, model.departureCode(mover), links.patch(target), amount);
      if (target >= 0 && patches.recorded.get(target)) {
        noted.add(patches.ids[index], patches.ids[target], mover, amount);
      }
    }
  }

  @Override
  public void receive(Migrants migrants) {
    for (int m = 0; m < migrants.size(); m++) {
      incoming[links.target(migrants.targets()[m]) * movers + (int) migrants.kinds()[m]] +=
          migrants.values()[m];
    }
    if (patches.recording) {
      received.add(migrants);
    }
  }

  @Override
  public void settle(double time, boolean exchange, int[] due) {
    if (exchange) {
      if (patches.recording) {
        noteArrivals(time);
      }
      for (int i = 0; i < size; i++) {
        for (int mover = 0; mover < movers; mover++) {
          patches.state[i * patches.stride + model.movers[mover]] += incoming[i * movers + mover];
          incoming[i * movers + mover] = 0;
        }
      }
    }
    super.settle(time, exchange, due);
    events = exchange ? hopped : 0;
  }

  private void noteArrivals(double time) {
    received.add(noted.build());
    Migrants all = Migrants.merge(received);
    received.clear();
    for (int m = 0; m < all.size(); m++) {
      int code = model.arrivalCode((int) all.kinds()[m]);
      patches.note(links.target(all.targets()[m]), time, code, all.sources()[m], all.values()[m]);
    }
  }

  @Override
  public void commit() {
    departures.endWindow(true);
    open = false;
  }

  @Override
  public ValidityReadings takeReadings() {
    return departures.takeReadings();
  }

  @Override
  public void rewind() {
    super.rewind();
    patches.log.truncate(logged);
    dropMigrants();
  }

  @Override
  public void start(long key, int mutantPatch) {
    super.start(key, mutantPatch);
    dropMigrants();
  }

  private void dropMigrants() {
    departures.endWindow(false);
    Arrays.fill(incoming, 0);
    noted.build();
    received.clear();
  }

  @Override
  protected void replay(int index) {
    reset(index);
    patches.react(index, end, Long.MAX_VALUE);
  }

  @Override
  protected boolean hasArrivals(int index) {
    return false;
  }

  @Override
  protected boolean atRest() {
    return !(open && hopped > 0)
        && super.atRest()
        && IntStream.range(0, size).noneMatch(departures::possible);
  }
}
