package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.GillespieDynamics;
import dev.patchwork.dynamics.kernel.PatchArrays;
import java.util.Optional;

/** One block runs its patches in time order. Several run ahead, and correct each other. */
public final class ExactDynamics extends GillespieDynamics {
  public ExactDynamics(TrialSetup setup) {
    super(setup);
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    PatchArrays patches = patches(layout, part);
    return speculative(layout) ? new CorrectingBlock(patches, outbox) : new SerialBlock(patches);
  }

  @Override
  public boolean speculative(BlockLayout layout) {
    return layout.blocks() > 1;
  }

  @Override
  public Optional<ExchangeTimes> exchanges() {
    return Optional.empty();
  }
}
