package dev.patchwork.simulation;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.TransferRunner;
import dev.patchwork.model.Model;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/** A block's part in the transfers, which travel between blocks as migrants do. */
final class BlockTransfers {
  private final TransferRunner runner;
  private final SortedMap<Integer, Double> arrived = new TreeMap<>();

  BlockTransfers(Model model, Block.Settling block) {
    runner = new TransferRunner(model, block.transferred());
  }

  void leave(BlockCommand.Transfer command, IntPredicate hosted, MigrantOutbox outbox) {
    runner.leave(
        command.due(),
        command.time(),
        hosted,
        (row, amount) ->
            outbox
                .toward(runner.target(row))
                .add(runner.source(row), runner.target(row), Migrants.TRANSFER + row, amount));
  }

  void receive(Migrants batch) {
    for (int m = 0; m < batch.size(); m++) {
      arrived.put((int) (batch.kinds()[m] - Migrants.TRANSFER), batch.values()[m]);
    }
  }

  void land(double time) {
    runner.land(arrived, time);
    arrived.clear();
  }
}
