package dev.patchwork.dynamics;

import dev.patchwork.dynamics.steps.StepNeeds;
import dev.patchwork.observation.EventType;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A method applied to a {@link TrialSetup}. Its blocks share it. What only some methods have is a
 * role beside it.
 */
public interface Dynamics {
  TrialSetup setup();

  /** A block for one of the layout's parts; its patch {@code index} is its place in the part. */
  Block block(BlockLayout layout, int part, MigrantOutbox outbox);

  Protocol protocol(BlockLayout layout);

  /** The meaning of each code in the event log, starting with {@link EventType#common}. */
  default List<EventType> eventTypes() {
    return EventType.common(setup().model());
  }

  /**
   * How the blocks of a layout must be driven.
   *
   * @param steps present if the blocks are {@link Block.Stepping}
   * @param tentative whether the blocks are {@link Block.Rewindable}
   * @param sharingRounds how often they must {@link Block.Sharing#share} after each settlement
   * @param selfDriven whether the only block is {@link Block.SelfDriven}, and finds its outcomes
   *     too. Restoring it restarts its steps, so it has no checkpoints
   */
  record Protocol(
      Optional<StepNeeds> steps, boolean tentative, int sharingRounds, boolean selfDriven) {}

  /**
   * How many numbers describe a patch: the model's measures, then those of any table. Totals are
   * their sums over the patches.
   */
  static int measures(Dynamics dynamics) {
    return dynamics.setup().model().measures() + table(dynamics).map(Table::measures).orElse(0);
  }

  static Optional<Table> table(Dynamics dynamics) {
    return dynamics instanceof Tabulating role ? Optional.of(role.table()) : Optional.empty();
  }

  /** It has a result table of its own, with a row for each row of the totals. */
  interface Tabulating {
    Table table();
  }

  /**
   * A table's file name, its value columns, the further measures that it needs, and how a row
   * follows from the totals. NaN is blank.
   */
  record Table(String file, List<String> columns, int measures, UnaryOperator<double[]> row) {}

  /** Its speed rests on generated code. */
  interface Generating {
    /** Compiles that ahead of the first block. */
    void prepare();

    /**
     * Whether vector lanes or the scalar path will run, and why; empty if lanes serve no run of
     * this kind.
     */
    Optional<String> path();

    /** Whether patches run faster side by side in one block than each in its own. */
    boolean gainsFromBlocks();

    /** A setting under which it would be much faster. */
    Optional<String> advice();
  }
}
