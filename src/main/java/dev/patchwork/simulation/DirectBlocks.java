package dev.patchwork.simulation;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.model.Goal;
import java.util.List;
import java.util.function.Function;

/** All patches in one block, which the caller's thread runs. A replicate then costs no message. */
public final class DirectBlocks implements Blocks {
  private final BlockLayout layout;
  private final BlockHost host;
  private final BlockReport[] reports = new BlockReport[1];

  public DirectBlocks(CompiledModels models) {
    layout = BlockLayout.of(models.model().space(), Integer.MAX_VALUE);
    host = new BlockHost(models, layout, 0);
  }

  @Override
  public BlockLayout layout() {
    return layout;
  }

  @Override
  public void use(Goal goal, double[] values) {
    host.use(goal, values);
  }

  @Override
  public void expect(Block.Upcoming upcoming) {
    host.expect(upcoming);
  }

  @Override
  public void perform(List<BlockCommand> first, Function<BlockReport[], List<BlockCommand>> next) {
    for (List<BlockCommand> commands = first; !commands.isEmpty(); commands = next.apply(reports)) {
      reports[0] = host.perform(commands);
    }
  }

  @Override
  public void save(State into) {
    host.save(into);
  }

  @Override
  public void load(State state) {
    host.load(state);
  }
}
