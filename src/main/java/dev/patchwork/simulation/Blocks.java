package dev.patchwork.simulation;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.model.Goal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/**
 * A replicate's blocks, wherever they are: called directly, or in patch actors under a coordinator.
 */
public interface Blocks {
  BlockLayout layout();

  /** Has them take up a goal and values. A start or a load follows. */
  void use(Goal goal, double[] values);

  /** A hint, which only a block that is called directly can act on. */
  default void expect(Block.Upcoming upcoming) {}

  /**
   * Has all blocks carry out one step's commands, then those that {@code next} gives for their
   * reports, until there are none.
   */
  void perform(List<BlockCommand> first, Function<BlockReport[], List<BlockCommand>> next);

  /** One step alone. */
  default BlockReport[] perform(BlockCommand command) {
    List<BlockReport> reports = new ArrayList<>();
    perform(
        List.of(command),
        answers -> {
          Collections.addAll(reports, answers);
          return List.of();
        });
    return reports.toArray(BlockReport[]::new);
  }

  /** Writes the patches into a state that has its time. */
  default void save(State into) {
    into.take(BlockReport.states(perform(new BlockCommand.Collect(into.time, false, true, false))));
  }

  default void load(State state) {
    perform(new BlockCommand.Restore(state.time, state.parts()));
  }
}
