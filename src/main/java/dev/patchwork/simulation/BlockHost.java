package dev.patchwork.simulation;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Findings;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.steps.Paces;
import dev.patchwork.model.Goal;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries out commands on one block, whoever delivers them. */
public final class BlockHost {
  /** The most patches of which the block before is kept, as two goals often take turns. */
  private static final int SPARED = 1000;

  private static final int[] NONE = new int[0];

  private final CompiledModels models;
  private final BlockLayout layout;
  private final int part;
  private final MigrantOutbox outbox;
  private final List<MigrantOutbox.Parcel> outgoing = new ArrayList<>();
  private @Nullable Dynamics dynamics;
  private @Nullable Block block;

  // Its roles are fields, since testing for an interface is slow when threads take turns at it.
  private Block.@Nullable Settling settling;
  private Block.@Nullable Rewindable tentative;
  private Block.@Nullable Saving saving;
  private Block.@Nullable Stepping stepping;
  private @Nullable BlockTransfers transfers;
  private int measures;
  private boolean corrects;
  private @Nullable Dynamics spareDynamics;
  private @Nullable Block spare;
  private long settled;
  private long savedBytes = 64;

  /** Whether the step's settlement failed, after which nothing else is done. */
  private boolean halted;

  public BlockHost(CompiledModels models, BlockLayout layout, int part) {
    this.models = models;
    this.layout = layout;
    this.part = part;
    outbox = new MigrantOutbox(layout);
  }

  public BlockReport perform(List<BlockCommand> commands) {
    settled = 0;
    halted = false;
    EventRecords changes = null;
    BlockReport.Census census = null;
    Paces paces = null;
    for (BlockCommand command : commands) {
      if (command instanceof BlockCommand.Advance advance) {
        advance(advance);
      } else if (command instanceof BlockCommand.Collect collect) {
        commit();
        census = census(collect);
      } else if (command instanceof BlockCommand.Settle
          || command instanceof BlockCommand.Transfer) {
        settle(command);
      } else if (command instanceof BlockCommand.Start start) {
        forgetReplaced();
        block().start(start.key());
      } else if (command instanceof BlockCommand.Trace) {
        changes = role(tentative).changes();
      } else if (command instanceof BlockCommand.Look look) {
        paces = role(stepping).paces(look.from(), look.to());
      } else {
        perform(command);
      }
    }
    return new BlockReport(block().status(), settled, changes, census, paces);
  }

  /** The commands that are rare, or that only some models need. */
  private void perform(BlockCommand command) {
    if (command instanceof BlockCommand.Use use) {
      use(use.goal(), use.values());
    } else if (command instanceof BlockCommand.Restore restore) {
      load(State.of(new Snapshot(restore.time(), 0, restore.parts())));
    } else if (command instanceof BlockCommand.Reseed reseed) {
      role(saving).reseed(reseed.key(), reseed.time());
    } else if (command instanceof BlockCommand.Rewind) {
      role(tentative).rewind();
    } else if (command instanceof BlockCommand.Share share && !halted) {
      ((Block.Sharing) block()).share(share.round());
      dispatch();
    } else if (command instanceof BlockCommand.Refresh refresh) {
      ((Block.Sharing) block()).refresh(refresh.time(), refresh.restored());
      halted = block().status().fault() != null;
    } else if (command instanceof BlockCommand.Undo undo) {
      role(settling).replacedStates().restore(undo.time(), undo.stage());
    } else if (command instanceof BlockCommand.Relay) {
      commit();
      role(stepping).relay();
      dispatch();
    } else if (command instanceof BlockCommand.Impose impose) {
      ((Block.SelfDriven) block()).impose(impose.change());
    } else if (command instanceof BlockCommand.Verify) {
      block().verify();
    }
  }

  @SuppressWarnings("ReferenceEquality")
  void use(Goal goal, double[] values) {
    Dynamics next = models.compiled(goal, values);
    if (next != dynamics) {
      Block known = next == spareDynamics ? spare : null;
      // Of a large grid the old block is freed first: two might not fit.
      spare = layout.patches(part).length <= SPARED ? block : null;
      spareDynamics = spare == null ? null : dynamics;
      host(null, null);
      host(next, known != null ? known : next.block(layout, part, outbox));
      measures = Dynamics.measures(next);
    }
    block().bind();
  }

  private void host(@Nullable Dynamics of, @Nullable Block hosted) {
    dynamics = of;
    block = hosted;
    settling = hosted instanceof Block.Settling role ? role : null;
    tentative = hosted instanceof Block.Rewindable role ? role : null;
    saving = hosted instanceof Block.Saving role ? role : null;
    stepping = hosted instanceof Block.Stepping role ? role : null;
    corrects = hosted instanceof Block.Correcting;
    transfers =
        settling == null || models.model().forcing().transfers().isEmpty()
            ? null
            : new BlockTransfers(models.model(), settling);
  }

  void expect(Block.Upcoming upcoming) {
    if (block() instanceof Block.RunningAhead ahead) {
      ahead.expect(upcoming);
    }
  }

  void save(State into) {
    savedBytes = into.write(role(saving), layout.patches(part), savedBytes);
  }

  void load(State state) {
    forgetReplaced();
    state.read(role(saving), layout);
  }

  private void advance(BlockCommand.Advance advance) {
    if (!halted) {
      commit();
      forgetReplaced();

      if (tentative != null) {
        tentative.limit(advance.budget());
      }
      if (stepping != null) {
        stepping.headFor(advance.stop(), advance.window());
      }
      block().advance(advance.end(), advance.exchange());
      dispatch();
    }
  }

  private void commit() {

    if (settling != null) {
      settling.commit();
    }
  }

  private void forgetReplaced() {

    if (settling != null) {
      settling.replacedStates().clear();
    }
  }

  private void settle(BlockCommand command) {
    commit();

    if (command instanceof BlockCommand.Transfer transfer) {
      role(settling).prepareTransfers(transfer.time(), transfer.exchange());
      role(transfers).leave(transfer, patch -> layout.block(patch) == part, outbox);
      dispatch();
    } else if (command instanceof BlockCommand.Settle settle && settling != null) {
      if (transfers != null) {
        transfers.land(settle.time());
      }
      settling.settle(settle.time(), settle.exchange(), settle.due());
    }
    Block.Status status = block().status();
    settled += status.events() + status.leaped();
    halted = status.fault() != null;
  }

  private void take(Migrants batch) {
    if (!batch.isOfStop()) {
      role(settling).receive(batch);
    } else if (batch.kinds()[0] >= Migrants.VIEW) {
      ((Block.Sharing) block()).see(batch);
    } else {
      role(transfers).receive(batch);
    }
  }

  /** Whether migrants change the window that they are sent in. */
  public boolean corrects() {
    return corrects;
  }

  /** Returns whether they were taken in. */
  public boolean receive(List<Migrants> batches) {
    if (!halted) {
      batches.forEach(this::take);
    }
    return !halted;
  }

  public BlockReport correct(List<Migrants> batches) {
    if (receive(batches) && !batches.stream().allMatch(Migrants::isOfStop)) {
      ((Block.Correcting) block()).correct();
      dispatch();
    }
    return new BlockReport(block().status(), settled, null, null, null);
  }

  /** The migrants for other blocks. The caller empties the list. */
  public List<MigrantOutbox.Parcel> outgoing() {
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

  private BlockReport.Census census(BlockCommand.Collect collect) {
    int patches = layout.patches(part).length;

    double[] totals = new double[measures];
    double[] rows = new double[collect.rows() ? patches * measures : 0];
    double[] row = new double[measures];
    for (int index = 0; index < patches; index++) {
      block().measure(index, collect.time(), row, 0);
      for (int m = 0; m < measures; m++) {
        totals[m] += row[m];
      }
      if (collect.rows()) {
        System.arraycopy(row, 0, rows, index * measures, measures);
      }
    }
    double[] sampled = new double[collect.sampled() ? patches * measures : 0];
    for (int index = 0; collect.sampled() && index < patches; index++) {
      ((Block.Leaping) block()).sample(index, collect.time(), sampled, index * measures);
    }
    List<byte[]> states = List.of();
    if (collect.states()) {
      State state = new State();
      save(state);
      states = state.parts();
    }

    Findings found = new Findings();
    block().report(found);

    return new BlockReport.Census(
        totals,
        rows,
        sampled,
        states,
        found.events,
        found.warnings,
        settling == null ? List.of() : settling.replacedStates().at(collect.time()),
        found.outcome,
        found.fired.isEmpty() ? NONE : found.fired.stream().toArray(),
        found.usedLanes);
  }

  private <T> T role(@Nullable T role) {
    if (role == null) {
      throw new IllegalStateException(
          "a block of method " + models.model().method().key() + " cannot do this");
    }
    return role;
  }

  private Block block() {
    return Objects.requireNonNull(block, "no replicate has started");
  }
}
