package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.gillespie.GillespieDynamics;
import dev.patchwork.dynamics.gillespie.Leaps;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.lanes.LaneProgram;
import dev.patchwork.dynamics.lanes.ReplicateLanes;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import dev.patchwork.model.EngineSettings;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One block runs its patches in time order. Several run ahead, and correct each other. */
public final class ExactDynamics extends GillespieDynamics {
  /**
   * Batches start small and shrink towards the end, so those of fewer replicates fill no vector.
   */
  private static final int FEWEST_FOR_LANES = 64;

  private final boolean manyLonePatches;
  private final Optional<LaneProgram> lanes;

  public ExactDynamics(TrialSetup setup) {
    this(setup, null);
  }

  /** With patches that may leap, of which there is one. */
  public ExactDynamics(TrialSetup setup, @Nullable Function<KernelModel, Leaps.Factory> leaping) {
    super(setup, leaping);
    manyLonePatches =
        setup.scenario().space().patches() == 1
            && !setup.scenario().run().plan().hasStages()
            && setup.scenario().run().replicates()
                >= (setup.scenario().engine().lanes() == EngineSettings.Lanes.ON
                    ? 2
                    : FEWEST_FOR_LANES);
    lanes =
        manyLonePatches && setup.recorded().length == 0 ? LaneProgram.of(model) : Optional.empty();
  }

  @Override
  public String path() {
    if (manyLonePatches && model.setup.recorded().length > 0) {
      return Dynamics.scalarPath("events are recorded");
    }
    return manyLonePatches ? LaneProgram.describe(model, "replicates") : super.path();
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    PatchArrays patches = patches(layout, part);
    ViewSharing sharing = sharing(patches, layout, part, outbox);
    if (!speculative(layout)) {
      return new SerialBlock(
          patches,
          lanes.map(program -> new ReplicateLanes(program, patches)).orElse(null),
          sharing);
    }
    return sharing == null
        ? new CorrectingBlock(patches, outbox)
        : new LinkedCorrectingBlock(patches, outbox, sharing);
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
