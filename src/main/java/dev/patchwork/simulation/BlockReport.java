package dev.patchwork.simulation;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.ReplacedState;
import dev.patchwork.dynamics.steps.Paces;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.Snapshot;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a block stands after a step's commands, or after migrants that came later in the step.
 *
 * @param settled the events of the step's settlement, which no rewind undoes
 */
public record BlockReport(
    Block.Status status,
    long settled,
    @Nullable EventRecords changes,
    @Nullable Census census,
    @Nullable Paces paces) {

  /**
   * A block's committed state. What was not asked for is empty.
   *
   * @param rows each hosted patch's measures in turn
   * @param sampled likewise from {@link Block.Leaping#sample}
   * @param states parts of a {@link Snapshot}
   * @param fired as in {@link Findings}, like those around it
   */
  public record Census(
      double[] totals,
      double[] rows,
      double[] sampled,
      List<byte[]> states,
      EventRecords events,
      List<RunWarning> warnings,
      List<ReplacedState> brief,
      int outcome,
      int[] fired,
      boolean usedLanes) {}

  /** After a {@link BlockCommand.Collect}. */
  Census collected() {
    return Objects.requireNonNull(census);
  }

  static List<byte[]> states(BlockReport[] reports) {
    return Stream.of(reports).flatMap(report -> report.collected().states().stream()).toList();
  }
}
