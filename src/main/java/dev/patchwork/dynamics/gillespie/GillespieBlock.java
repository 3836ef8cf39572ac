package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Findings;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TransferRunner;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.random.RandomStreams;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the blocks of exact and split share: everything but the order in which events are computed.
 */
public abstract class GillespieBlock
    implements Block, Block.Settling, Block.Saving, Block.Sharing, Block.Leaping {
  protected final PatchArrays patches;
  protected final KernelModel model;
  protected final LinkTargets links;
  protected final int size;
  protected long events;
  protected long redone;
  protected double reached;

  /** Null unless patches read their neighbours. */
  protected final @Nullable ViewSharing sharing;

  private @Nullable TransferredPatches transferred;

  protected GillespieBlock(PatchArrays patches, @Nullable ViewSharing sharing) {
    this.sharing = sharing;
    this.patches = patches;
    links = patches.links;
    model = patches.model;
    size = patches.ids.length;
  }

  @Override
  public void bind() {
    patches.kernel.bind();
  }

  @Override
  public void start(long key) {
    patches.start(key);
  }

  @Override
  public void settle(double time, boolean exchange, TimedChanges due) {
    events = 0;
    redone = 0;
    reached = time;
    for (int i = 0; patches.leaps != null && !settlesFew(time, exchange, due) && i < size; i++) {
      patches.cut(i, time);
    }
    if (sharing != null) {
      // Rates wait until all patches have changed.
      for (int i = 0; i < size; i++) {
        if (!patches.failed(i) && (due.concernsAll() || !model.alarms.isEmpty())) {
          patches.interventions.apply(i, time, due);
        }
      }
    } else if (settlesFew(time, exchange, due)) {
      Objects.requireNonNull(transferred).changed.stream()
          .forEach(
              i -> {
                patches.disturb(i, time, due);
                disturbed(i);
              });
    } else {
      for (int i = 0; i < size; i++) {
        patches.disturb(i, time, due);
      }
    }
    if (transferred != null) {
      transferred.changed.clear();
    }
  }

  /** Whether a settlement concerns only the patches of some transfers. */
  protected boolean settlesFew(double time, boolean exchange, TimedChanges due) {
    return sharing == null && time > 0 && due.hasTransfers() && !due.concernsAll() && !exchange;
  }

  /** Told of each of those. */
  protected void disturbed(int index) {}

  @Override
  public void prepareTransfers(double time, boolean exchange) {
    events = 0;
    redone = 0;
    reached = time;
    Objects.requireNonNull(transferred).now = time;
    if (exchange) {
      transferred.changed.set(0, size);
    }
  }

  @Override
  public TransferRunner.Patches transferred() {
    transferred = new TransferredPatches(patches);
    return transferred;
  }

  @Override
  public void share(int round) {
    Objects.requireNonNull(sharing).share(round);
  }

  @Override
  public void see(Migrants rows) {
    Objects.requireNonNull(sharing).views.receive(rows);
  }

  @Override
  public void refresh(double time, boolean restored) {
    ViewSharing shared = Objects.requireNonNull(sharing);
    for (int i = 0; i < size; i++) {
      int offset = i * patches.stride;
      if (restored) {
        shared.views.rebuild(i, patches.state, offset);
      } else if (!patches.failed(i)) {
        shared.refresh(i);
        patches.rescale(i, time, patches.kernel.total(patches.state, offset));
      }
    }
  }

  @Override
  public void commit() {
    patches.leaped = 0;
  }

  @Override
  public Status status() {
    PatchFault first = null;
    if (!patches.faults.isEmpty()) {
      for (PatchFault fault : patches.faults.values()) {
        first = PatchFault.first(first, fault);
      }
    }
    return new Status(
        events,
        redone,
        reached,
        atRest() ? PatchArrays.NEVER : reached,
        patches.log.size(),
        first,
        patches.leaped);
  }

  protected boolean atRest() {
    for (int i = 0; i < size; i++) {
      if (patches.next(i) < PatchArrays.NEVER) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void measure(int index, double time, double[] out, int offset) {
    model.setup.measure(
        patches.ids[index], time, patches.state, index * patches.stride, out, offset);
  }

  @Override
  public void sample(int index, double time, double[] out, int offset) {
    double[] inside = patches.leaps == null ? null : patches.leaps.inside(index, time);
    model.setup.measure(
        patches.ids[index],
        time,
        inside == null ? patches.state : inside,
        inside == null ? index * patches.stride : 0,
        out,
        offset);
  }

  @Override
  public ReplacedStates replacedStates() {
    return patches.brief;
  }

  @Override
  public void report(Findings into) {
    if (patches.log.size() > 0) {
      into.events = patches.log;
      patches.log = new EventRecords();
      patches.log.reserve(into.events.size() + into.events.size() / 8);
    }
    for (int index = 0; index < size && !model.setup.model().interventions().isEmpty(); index++) {
      model.setup.pointModel().addFired(patches.state, index * patches.stride, into.fired);
    }
  }

  @Override
  public void verify() {
    for (int index = 0; index < size && patches.faults.isEmpty(); index++) {
      int patch = patches.ids[index];
      double[] record =
          Arrays.copyOfRange(patches.state, index * patches.stride, (index + 1) * patches.stride);
      double total = patches.total(index);
      model.setup.verifyCounts(patch, record, 0);
      Block.require(patches.next(index) >= reached, patch, "the next event lies in the past");
      Block.require(
          (patches.random[2 * index] | patches.random[2 * index + 1]) != 0,
          patch,
          "the stream is dead");
      // A bound on the rates follows from the patch's past, and a leap has no use for their sum.
      if (patches.remembered == 0 && patches.leaps == null) {
        double afresh = patches.kernel.total(record, 0);
        Block.require(
            total == afresh || Double.isNaN(afresh), patch, "the total rate is out of date");
        Block.require(
            total > 0 || patches.next(index) == PatchArrays.NEVER,
            patch,
            "an event is due without a rate");
      }
    }
  }

  @Override
  public void save(int index, ByteBuffer out) {
    for (int slot = 0; slot <= model.nextSlot; slot++) {
      out.putDouble(patches.state[index * patches.stride + slot]);
    }
    RandomStreams.save(patches.random, 2 * index, out);
    for (int slot = 0; slot < patches.remembered; slot++) {
      out.putDouble(patches.state[index * patches.stride + model.rememberedSlot() + slot]);
    }
    if (sharing != null) {
      sharing.views.save(index, out);
    }
  }

  @Override
  public void restore(int index, double time, ByteBuffer in) {
    int offset = index * patches.stride;
    for (int slot = 0; slot <= model.nextSlot; slot++) {
      patches.state[offset + slot] = in.getDouble();
    }
    RandomStreams.restore(patches.random, 2 * index, in);
    for (int slot = 0; slot < patches.remembered; slot++) {
      patches.state[offset + model.rememberedSlot() + slot] = in.getDouble();
    }
    if (sharing != null) {
      sharing.views.restore(index, in);
    }
    double total = patches.kernel.total(patches.state, offset);
    patches.state[offset + model.totalSlot] = total;
    if (!patches.faults.isEmpty()) {
      patches.faults.remove(index);
    }
    if (total > 0
        && total <= Double.MAX_VALUE
        && patches.next(index) == PatchArrays.NEVER
        && links.space.patches() == 1) {
      // It had stopped at a condition of another goal, before it drew its next event.
      patches.restart(index, time);
    }
    reached = time;
  }

  @Override
  public void reseed(long key, double time) {
    for (int i = 0; i < size; i++) {
      RandomStreams.seed(patches.random, i, key, patches.ids[i]);
      patches.cut(i, time);
      patches.restart(i, time);
    }
  }
}
