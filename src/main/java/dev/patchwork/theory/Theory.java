package dev.patchwork.theory;

import dev.patchwork.model.InputException;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.theory.lottery.LotteryResident;
import dev.patchwork.theory.lottery.LotteryTheory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What theory says of a scenario, for either kind of population. */
public final class Theory {
  private Theory() {}

  public static TheoryOutput of(Scenario scenario, Optional<String> critical) {
    if (scenario.population() instanceof ReactionNetwork) {
      return NetworkTheory.of(scenario, critical);
    }
    if (critical.isPresent()) {
      throw new InputException(
          "--critical needs a reaction network with invasion.types; this is a lottery");
    }
    return LotteryTheory.of(scenario);
  }

  /** What to say beside that. */
  public static List<String> warnings(Scenario scenario) {
    List<String> warnings = new ArrayList<>(ScenarioLoader.warnings(scenario));
    if (scenario.run().plan().arrival().isPresent()
        && scenario.population() instanceof ReactionNetwork) {
      warnings.add(
          "theory adds one mutant to a stationary resident, in any patch; its probabilities ignore invasion.burn-in, replace and where, and so may differ from a run's");
    }
    return warnings;
  }

  /** The stationary counts of a type that lives alone. */
  public static double[] resident(PointModel pointModel, int resident) {
    return pointModel.model().population() instanceof Lottery
        ? LotteryResident.of(pointModel, resident)
        : ResidentSolver.of(pointModel.deterministic(), resident);
  }

  /** The chance that a mutant fixes, if it is added to the stationary state, anywhere. */
  public static OptionalDouble invasion(Scenario scenario, int point, int mutant, int resident) {
    return scenario.population() instanceof Lottery || scenario.run().plan().arrival().isPresent()
        ? OptionalDouble.empty()
        : InvasionPredictions.invasion(scenario.at(point), mutant, resident);
  }
}
