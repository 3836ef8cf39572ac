package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.HopProbabilityWarnings;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.GillespieDynamics;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Scenario;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.List;
import java.util.Optional;

/** Patches react alone, and all their migrants hop at once at each exchange. */
public final class SplitDynamics extends GillespieDynamics {
  private final Scenario scenario;
  private final ExchangeTimes exchanges;

  public SplitDynamics(TrialSetup setup) {
    super(setup);
    scenario = setup.scenario();
    exchanges = ExchangeTimes.of(scenario);
  }

  /** Without movement there is nothing to split, and the method is exact. */
  public static boolean differsFromExact(Scenario scenario) {
    return scenario.space().patches() > 1
        && !scenario.movement().stream().allMatch(Expression.Constant.ZERO::equals);
  }

  @Override
  public Block block(BlockLayout layout, int part, MigrantOutbox outbox) {
    return new SplitBlock(patches(layout, part), outbox, exchanges);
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
    return HopProbabilityWarnings.of(scenario, readings);
  }
}
