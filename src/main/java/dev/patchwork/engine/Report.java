package dev.patchwork.engine;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BriefState;
import dev.patchwork.dynamics.Events;
import dev.patchwork.dynamics.Readings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a block stands after a step's orders, or after migrants that came later in the step.
 *
 * @param settled the events of the step's settlement, which no rewind undoes
 */
public record Report(
    Block.Status status, long settled, @Nullable Events changes, @Nullable Census census) {

  /**
   * A block's committed state. What was not asked for is empty.
   *
   * @param rows each hosted patch's measures in turn
   * @param states parts of a {@link Snapshot}
   */
  public record Census(
      double[] totals,
      double[] rows,
      List<byte[]> states,
      Events events,
      Readings readings,
      List<BriefState> brief) {}
}
