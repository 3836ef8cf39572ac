package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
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

  /** With patches that may leap, of which there is one. */
  public ExactDynamics(TrialSetup setup, @Nullable Function<KernelModel, Leaps.Factory> leaping) {
    super(setup, leaping);
    manyLonePatches =
        setup.model().space().patches() == 1
            && setup.execution().replicates()
                >= (setup.execution().engine().lanes() == EngineSettings.Lanes.ON
                    ? 2
                    : FEWEST_FOR_LANES);
    lanes =
        manyLonePatches && setup.recorded().length == 0 ? LaneProgram.of(model) : Optional.empty();
  }

  @Override
  public Optional<String> path() {
    return !manyLonePatches
        ? Optional.empty()
        : Optional.of(
            model.setup.recorded().length > 0
                ? LaneProgram.scalar("events are recorded")
                : LaneProgram.describe(model, "replicates"));
  }

  @Override
  public boolean gainsFromBlocks() {
    return false;
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    PatchArrays patches = patches(layout, part);
    ViewSharing sharing = sharing(patches, layout, part, outbox);
    if (layout.blocks() == 1) {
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
  public Protocol protocol(BlockLayout layout) {
    return new Protocol(Optional.empty(), layout.blocks() > 1, sharingRounds(), false);
  }
}
