package dev.patchwork.dynamics;

import dev.patchwork.observation.EventType;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A method applied to a scenario at one sweep point. Immutable, and shared by its blocks. */
public interface Dynamics {

  /** A block for one of the layout's parts; its patch {@code index} is its place in the part. */
  Block block(BlockLayout layout, int part, MigrantOutbox outbox);

  /** Whether this layout's blocks are {@link Block.Rewindable}, and their windows tentative. */
  default boolean speculative(BlockLayout layout) {
    return false;
  }

  /** When migrants are exchanged in bulk; empty if they travel one by one. */
  Optional<ExchangeTimes> exchanges();

  /**
   * How many numbers describe a patch: the scenario's measures, then any that only the {@link
   * #table} uses. Totals are their sums over the patches.
   */
  int measures();

  /** The meaning of each code in the event log, starting with {@link EventType#common}. */
  List<EventType> eventTypes();

  /** A further result table, with a row for each row of the totals. */
  default Optional<Table> table() {
    return Optional.empty();
  }

  /** A table's file name, its value columns, and how they follow from the totals. NaN is blank. */
  record Table(String file, List<String> columns, UnaryOperator<double[]> row) {}

  /**
   * What the {@link Block#takeReadings readings} of a trial's replicates say against its results.
   */
  default List<RunWarning> warnings(ValidityReadings readings) {
    return List.of();
  }

  /** Does ahead of the first block what that would have to wait for, such as compiling. */
  default void prepare() {}

  /** Whether vector lanes or the scalar path will run, and why. */
  default String path() {
    return scalarPath(
        "vector lanes serve only two kinds of run: movement under split, and 64 or more replicates of one patch");
  }

  /** Whether patches run faster side by side in one block than each in its own. */
  default boolean gainsFromBlocks() {
    return false;
  }

  /** A setting under which it would be much faster. */
  default Optional<String> advice() {
    return Optional.empty();
  }

  static String scalarPath(String reason) {
    return "scalar, as " + reason;
  }

  /** Whether its only block says when an outcome is met, as the totals alone would not tell. */
  default boolean findsOutcomes() {
    return false;
  }

  /** How often its blocks must {@link Block#share} after each settlement. */
  default int sharingRounds() {
    return 0;
  }

  /** Whether its only block follows the timetable itself, so that settling has nothing to do. */
  default boolean followsTimetable() {
    return false;
  }

  /** Whether its blocks can {@link Block#save}. If not, an interrupted replicate starts again. */
  default boolean savesState() {
    return true;
  }
}
