package dev.patchwork.experiment;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.ExchangeWarnings;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.exact.ExactDynamics;
import dev.patchwork.dynamics.forecast.MigrantSteps;
import dev.patchwork.dynamics.langevin.LangevinDynamics;
import dev.patchwork.dynamics.langevin.LangevinSteps;
import dev.patchwork.dynamics.leap.LeapModel;
import dev.patchwork.dynamics.leap.LeapSteps;
import dev.patchwork.dynamics.leap.LeapWarnings;
import dev.patchwork.dynamics.lottery.LotteryDynamics;
import dev.patchwork.dynamics.ode.OdeDynamics;
import dev.patchwork.dynamics.split.SplitDynamics;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Method;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.SweepPointModel;
import dev.patchwork.results.RunFolder;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.theory.InvasionPredictions;
import dev.patchwork.theory.NetworkTheory;
import dev.patchwork.theory.ResidentSolver;
import dev.patchwork.theory.TheoryOutput;
import dev.patchwork.theory.lottery.LotteryResident;
import dev.patchwork.theory.lottery.LotteryTheory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The one place that knows which code serves which kind of population and method. */
public final class MethodCatalogue {
  private MethodCatalogue() {}

  static Dynamics dynamics(TrialSetup setup) {
    if (setup.scenario().population() instanceof Lottery) {
      return new LotteryDynamics(setup);
    }
    return switch (setup.scenario().run().method()) {
      case ODE -> new OdeDynamics(setup);
      case SDE -> new LangevinDynamics(setup);
      case SPLIT ->
          setup.scenario().couplesPatches() ? new SplitDynamics(setup) : new ExactDynamics(setup);
      case LEAP ->
          setup.scenario().space().patches() > 1
              ? new SplitDynamics(setup, LeapModel::new)
              : new ExactDynamics(setup, LeapModel::new);
      default -> new ExactDynamics(setup);
    };
  }

  static double[] resident(SweepPointModel pointModel, int resident) {
    return pointModel.scenario().population() instanceof Lottery
        ? LotteryResident.of(pointModel, resident)
        : ResidentSolver.of(pointModel.deterministic(), resident);
  }

  static OptionalDouble invasion(SweepPointModel pointModel, Trials.Pair pair) {
    // Theory is for a mutant that is added to the stationary state, anywhere.
    return pointModel.scenario().population() instanceof Lottery
            || pointModel.scenario().run().plan().arrival().isPresent()
        ? OptionalDouble.empty()
        : InvasionPredictions.invasion(pointModel, pair.mutant(), pair.resident());
  }

  public static TheoryOutput theory(Scenario scenario, Optional<String> critical) {
    if (scenario.population() instanceof ReactionNetwork) {
      return NetworkTheory.of(scenario, critical);
    }
    if (critical.isPresent()) {
      throw new InputException(
          "--critical needs a reaction network with invasion.types; this is a lottery");
    }
    return LotteryTheory.of(scenario);
  }

  /** Where the method may not suit the scenario, one sentence each. */
  static List<String> warnings(Trials trials) {
    List<String> warnings = new ArrayList<>();
    Scenario scenario = trials.scenario();
    Method method = scenario.run().method();
    if (method.hasWindow() && scenario.run().window().isPresent()) {
      warnings.addAll(ExchangeWarnings.of(scenario));
    }
    if (method == Method.SDE
        && scenario.interventions().stream()
            .anyMatch(one -> one.trigger() instanceof Intervention.When)) {
      warnings.add(
          "sde judges a when only once a window, so it fires a little late, which may shift what follows by much more; check the result with a smaller run.window");
    }
    boolean landsAtRandom = !scenario.invasion().isEmpty() && scenario.space().patches() > 1;
    if (!method.hasNoise()
        && scenario.run().replicates() > 1
        && !scenario.hasOutsideChance()
        && !landsAtRandom) {
      warnings.add(
          "method "
              + method.key()
              + " is deterministic, so all replicates are the same and their probabilities and intervals say nothing about chance; set run.replicates = 1, or run.method = exact");
    }
    if (method == Method.LEAP && scenario.space().patches() > 1) {
      warnings.addAll(LeapWarnings.inSpace(scenario));
    }
    if ((method == Method.SPLIT || method == Method.LEAP) && MigrantSteps.canBeForeseen(scenario)) {
      StepErrorWarning.of(trials, MigrantSteps::of).ifPresent(warnings::add);
    }
    if (method == Method.LEAP) {
      StepErrorWarning.of(trials, LeapSteps::new).ifPresent(warnings::add);
    }
    if (method == Method.SDE) {
      IntStream.range(0, trials.count())
          .mapToObj(t -> LangevinDynamics.warning(trials.setup(t), trials.count()))
          .flatMap(Optional::stream)
          .findFirst()
          .ifPresent(warnings::add);
      StepErrorWarning.of(trials, LangevinSteps::new).ifPresent(warnings::add);
    }
    return warnings;
  }

  /** The name of the {@link Dynamics#table} that a scenario may have, and whether it has. */
  static Map.Entry<String, Boolean> table(Scenario scenario) {
    return Map.entry(RunFolder.TRAITS, scenario.population() instanceof Lottery);
  }

  /** What to say beside the {@link #theory}. */
  public static List<String> theoryWarnings(Scenario scenario) {
    List<String> warnings = new ArrayList<>(ScenarioLoader.warnings(scenario));
    if (scenario.run().plan().arrival().isPresent()
        && scenario.population() instanceof ReactionNetwork) {
      warnings.add(
          "theory adds one mutant to a stationary resident, in any patch; its probabilities ignore invasion.burn-in, replace and where, and so may differ from a run's");
    }
    return warnings;
  }
}
