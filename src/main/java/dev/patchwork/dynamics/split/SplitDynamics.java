package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.HopProbabilityWarnings;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.gillespie.GillespieDynamics;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.lanes.LaneProgram;
import dev.patchwork.dynamics.lanes.LaneRunner;
import dev.patchwork.dynamics.neighbours.ViewSharing;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Scenario;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.List;
import java.util.Optional;

/** Patches react alone, and all their migrants hop at once at each exchange. */
public final class SplitDynamics extends GillespieDynamics {
  private static final int FEWEST_FOR_LANES = 8;

  private final Scenario scenario;
  private final ExchangeTimes exchanges;
  private final Optional<LaneProgram> lanes;

  public SplitDynamics(TrialSetup setup) {
    super(setup);
    scenario = setup.scenario();
    exchanges = ExchangeTimes.of(scenario);
    lanes = linked.isPresent() ? Optional.empty() : LaneProgram.of(model);
  }

  /** Without movement or neighbours there is nothing to split, and the method is exact. */
  public static boolean differsFromExact(Scenario scenario) {
    return scenario.space().patches() > 1
        && (scenario.neighbourhood().isPresent()
            || !scenario.movement().stream().allMatch(Expression.Constant.ZERO::equals));
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    PatchArrays patches = patches(layout, part);
    LaneRunner runner =
        lanes
            .filter(program -> program.forced() || patches.ids.length >= FEWEST_FOR_LANES)
            .map(program -> new LaneRunner(program, patches))
            .orElse(null);
    return new SplitBlock(
        patches, outbox, exchanges, runner, sharing(patches, layout, part, outbox));
  }

  @Override
  public String path() {
    if (linked.isPresent()) {
      return Dynamics.scalarPath("patches read their neighbours");
    }
    int patches = scenario.space().patches();
    // A recorded patch takes its whole group off the lanes.
    boolean oneGroup =
        patches <= SplitBlock.GROUP
            && scenario.engine().patchesPerActor().orElse(patches) >= patches;
    if (model.setup.recorded().length >= (oneGroup ? 1 : patches)) {
      return Dynamics.scalarPath("events are recorded");
    }
    int perActor = scenario.engine().patchesPerActor().orElse(Integer.MAX_VALUE);
    return Math.min(perActor, scenario.space().patches()) < FEWEST_FOR_LANES
            && lanes.isPresent()
            && !lanes.get().forced()
        ? Dynamics.scalarPath("an actor has too few patches for vector lanes")
        : LaneProgram.describe(model, "patches");
  }

  @Override
  public boolean gainsFromBlocks() {
    return lanes.isPresent();
  }

  @Override
  public boolean speculative(BlockLayout layout) {
    return true;
  }

  @Override
  public Optional<ExchangeTimes> exchanges() {
    return Optional.of(exchanges);
  }

  @Override
  public List<RunWarning> warnings(ValidityReadings readings) {
    return ViewSharing.warnings(scenario, readings, HopProbabilityWarnings.of(scenario, readings));
  }
}
