package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.gillespie.GillespieDynamics;
import dev.patchwork.dynamics.gillespie.Leaps;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.lanes.LaneProgram;
import dev.patchwork.dynamics.lanes.LaneRunner;
import dev.patchwork.dynamics.steps.StepNeeds;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Patches react alone, and all their migrants hop at once at each exchange. */
public final class SplitDynamics extends GillespieDynamics {
  private static final int FEWEST_FOR_LANES = 8;

  /** Empty if no patch waits for another, which only leaps come here for. */
  private final Optional<StepNeeds> needs;

  private final Optional<LaneProgram> lanes;

  /** With patches that may leap. */
  public SplitDynamics(TrialSetup setup, @Nullable Function<KernelModel, Leaps.Factory> leaping) {
    super(setup, leaping);
    needs = StepNeeds.of(setup);
    lanes = linked.isPresent() ? Optional.empty() : LaneProgram.of(model);
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    PatchArrays patches = patches(layout, part);
    LaneRunner runner =
        lanes
            .filter(program -> program.forced() || patches.ids.length >= FEWEST_FOR_LANES)
            .map(program -> new LaneRunner(program, patches))
            .orElse(null);
    return new SplitBlock(patches, outbox, needs, runner, sharing(patches, layout, part, outbox));
  }

  @Override
  public Optional<String> path() {
    int patches = setup().model().space().patches();
    int perActor =
        Math.min(patches, setup().execution().engine().patchesPerActor().orElse(patches));
    // A recorded patch takes its whole group off the lanes.
    boolean oneGroup = patches <= SplitBlock.GROUP && perActor == patches;
    if (linked.isPresent() || setup().recorded().length >= (oneGroup ? 1 : patches)) {
      return Optional.of(
          LaneProgram.scalar(
              linked.isPresent() ? "patches read their neighbours" : "events are recorded"));
    }
    return Optional.of(
        perActor < FEWEST_FOR_LANES && lanes.isPresent() && !lanes.get().forced()
            ? LaneProgram.scalar("an actor has too few patches for vector lanes")
            : LaneProgram.describe(model, "patches"));
  }

  @Override
  public boolean gainsFromBlocks() {
    return lanes.isPresent();
  }

  @Override
  public Protocol protocol(BlockLayout layout) {
    return new Protocol(needs, true, sharingRounds(), false);
  }
}
