package dev.patchwork.engine;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.model.Scenario;
import dev.patchwork.observation.EventRecords;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries out commands on one block, whoever delivers them. */
final class BlockHost {
  /**
   * The most patches of which the block before is kept, as a burn-in and its invasion take turns.
   */
  private static final int SPARED = 1000;

  private static final int[] NONE = new int[0];

  private @Nullable Block spare;
  private Workload.@Nullable Trial spareTrial;
  private final Workload workload;
  private final BlockLayout layout;
  private final int part;
  private final MigrantOutbox outbox;
  private final List<MigrantOutbox.Parcel> outgoing = new ArrayList<>();
  private Workload.@Nullable Trial trial;
  private @Nullable Block block;
  private @Nullable BlockTransfers transfers;
  private int measures;
  private boolean corrects;
  private long settled;

  /** Whether the step's settlement failed, after which nothing else is done. */
  private boolean halted;

  BlockHost(Workload workload, int part) {
    this.workload = workload;
    this.part = part;
    layout = workload.layout();
    outbox = new MigrantOutbox(layout);
  }

  BlockReport perform(List<BlockCommand> commands) {
    settled = 0;
    halted = false;
    EventRecords changes = null;
    BlockReport.Census census = null;
    for (BlockCommand command : commands) {
      if (command instanceof BlockCommand.Start start) {
        Workload.Trial loaded = load(start.trial(), start.replicate(), start.leg());
        long key = loaded.key(start.replicate(), start.leg());
        block()
            .expect(
                new Block.Upcoming(
                    start.count(),
                    i -> loaded.key(start.replicate() + i),
                    time -> workload.sampling(start.trial(), start.replicate() + 1).after(time)));
        block().replacedStates().clear();
        block().start(key, loaded.mutantPatch(key));
      } else if (command instanceof BlockCommand.Restore restore) {
        restore(restore);
      } else if (command instanceof BlockCommand.Rewind) {
        ((Block.Rewindable) block()).rewind();
      } else if (command instanceof BlockCommand.Trace) {
        changes = ((Block.Rewindable) block()).changes();
      } else if (command instanceof BlockCommand.Settle
          || command instanceof BlockCommand.Transfer) {
        settle(command);
      } else if (command instanceof BlockCommand.Share share && !halted) {
        block().share(share.round());
        dispatch();
      } else if (command instanceof BlockCommand.Refresh refresh) {
        block().refresh(refresh.time(), refresh.restored());
        halted = block().status().fault() != null;
      } else if (command instanceof BlockCommand.Collect collect) {
        block().commit();
        census = census(collect);
      } else if (command instanceof BlockCommand.Undo undo) {
        block().replacedStates().restore(undo.time(), undo.stage());
      } else if (command instanceof BlockCommand.Advance advance && !halted) {
        block().commit();
        block().replacedStates().clear();
        if (block() instanceof Block.Rewindable tentative) {
          tentative.limit(advance.budget());
        }
        block().forgetLeaped();
        block().advance(advance.end(), advance.exchange());
        dispatch();
      }
    }
    return new BlockReport(block().status(), settled, block().usedLanes(), changes, census);
  }

  private void restore(BlockCommand.Restore restore) {
    load(restore.trial(), restore.replicate(), restore.leg());
    block().replacedStates().clear();
    BlockSnapshots.restore(restore.snapshot(), block(), layout);
    if (restore.leg().branch() != 0) {
      block().branch(restore.leg().branch(), restore.snapshot().time());
    }
  }

  private void settle(BlockCommand command) {
    block().commit();
    block().forgetLeaped();
    if (command instanceof BlockCommand.Transfer transfer) {
      block().prepareTransfers(transfer.time(), transfer.exchange());
      Objects.requireNonNull(transfers)
          .leave(transfer, patch -> layout.block(patch) == part, outbox);
      dispatch();
    } else if (command instanceof BlockCommand.Settle settle) {
      if (transfers != null) {
        transfers.land(settle.time());
      }
      block().settle(settle.time(), settle.exchange(), settle.due());
    }
    Block.Status status = block().status();
    settled += status.events() + status.leaped();
    halted = status.fault() != null;
  }

  private void take(Migrants batch) {
    if (!batch.isOfStop()) {
      block().receive(batch);
    } else if (batch.kinds()[0] >= Migrants.VIEW) {
      block().see(batch);
    } else {
      Objects.requireNonNull(transfers).receive(batch);
    }
  }

  /** Whether migrants change the window that they are sent in. */
  boolean corrects() {
    return corrects;
  }

  /** Returns whether they were taken in. */
  boolean receive(List<Migrants> batches) {
    if (!halted) {
      batches.forEach(this::take);
    }
    return !halted;
  }

  BlockReport correct(List<Migrants> batches) {
    if (receive(batches) && !batches.stream().allMatch(Migrants::isOfStop)) {
      block().correct();
      dispatch();
    }
    return new BlockReport(block().status(), settled, block().usedLanes(), null, null);
  }

  /** The migrants for other blocks. The caller empties the list. */
  List<MigrantOutbox.Parcel> outgoing() {
    return outgoing;
  }

  private void dispatch() {
    for (MigrantOutbox.Parcel parcel : outbox.drain()) {
      if (parcel.block() == part) {
        take(parcel.migrants());
      } else {
        outgoing.add(parcel);
      }
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private Workload.Trial load(int index, long replicate, Leg leg) {
    Workload.Trial loaded = workload.trial(index, replicate, leg);
    if (loaded != trial) {
      Block known = loaded == spareTrial ? spare : null;
      // Of a large grid the old block is freed first: two might not fit.
      spare = layout.patches(part).length <= SPARED ? block : null;
      spareTrial = spare == null ? null : trial;
      block = null;
      transfers = null;
      block = known != null ? known : loaded.dynamics().block(layout, part, outbox);
      measures = loaded.dynamics().measures();
      Scenario scenario = loaded.setup().scenario();
      transfers =
          scenario.forcing().transfers().isEmpty() || loaded.dynamics().followsTimetable()
              ? null
              : new BlockTransfers(scenario, block);
      corrects = loaded.dynamics().exchanges().isEmpty();
      trial = loaded;
    }
    return loaded;
  }

  private BlockReport.Census census(BlockCommand.Collect collect) {
    int[] patches = layout.patches(part);
    double[] totals = new double[measures];
    double[] rows = new double[collect.rows() ? patches.length * measures : 0];
    double[] row = new double[measures];
    for (int index = 0; index < patches.length; index++) {
      block().measure(index, collect.time(), row, 0);
      for (int m = 0; m < measures; m++) {
        totals[m] += row[m];
      }
      if (collect.rows()) {
        System.arraycopy(row, 0, rows, index * measures, measures);
      }
    }
    double[] sampled = new double[collect.sampled() ? patches.length * measures : 0];
    for (int index = 0; collect.sampled() && index < patches.length; index++) {
      block().sample(index, collect.time(), sampled, index * measures);
    }
    List<byte[]> states = collect.states() ? BlockSnapshots.save(block(), patches) : List.of();
    return new BlockReport.Census(
        totals,
        rows,
        sampled,
        states,
        block().takeEvents(),
        block().takeReadings(),
        block().takeWarnings(),
        block().replacedStates().at(collect.time()),
        block().outcome(),
        fired());
  }

  private int[] fired() {
    if (Objects.requireNonNull(trial).setup().scenario().interventions().isEmpty()) {
      return NONE;
    }
    BitSet fired = new BitSet();
    block().addFired(fired);
    return fired.stream().toArray();
  }

  private Block block() {
    return Objects.requireNonNull(block, "no replicate has started");
  }
}
