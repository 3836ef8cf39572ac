package dev.patchwork.experiment;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.exact.ExactDynamics;
import dev.patchwork.dynamics.kernel.Exhaustion;
import dev.patchwork.dynamics.langevin.LangevinDynamics;
import dev.patchwork.dynamics.leap.LeapModel;
import dev.patchwork.dynamics.lottery.LotteryDynamics;
import dev.patchwork.dynamics.ode.OdeDynamics;
import dev.patchwork.dynamics.split.SplitDynamics;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Method;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.SweepPointModel;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.theory.InvasionPredictions;
import dev.patchwork.theory.NetworkTheory;
import dev.patchwork.theory.ResidentSolver;
import dev.patchwork.theory.TheoryOutput;
import dev.patchwork.theory.lottery.LotteryResident;
import dev.patchwork.theory.lottery.LotteryTheory;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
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

  /**
   * When the totals can never change again although migrants or the environment keep a run without
   * an end alive.
   */
  static Optional<Expression> exhausted(TrialSetup setup) {
    Scenario scenario = setup.scenario();
    boolean applies =
        scenario.population() instanceof ReactionNetwork
            && (scenario.space().patches() > 1 || scenario.forcing().environment().isPresent())
            && !setup.watchesEnvironment()
            && scenario.interventions().isEmpty()
            && scenario.forcing().transfers().isEmpty()
            && Double.isInfinite(scenario.run().until());
    if (!applies) {
      return Optional.empty();
    }
    // Migrants can still change a sum over patches that reads them.
    Set<Expression> moving = new LinkedHashSet<>();
    for (int slot : setup.watchedTerms()) {
      setup
          .patchTerm(slot)
          .forEachLeaf(
              leaf -> {
                if (leaf instanceof Expression.Slot count
                    && !scenario.movement().get(count.index()).equals(Expression.Constant.ZERO)) {
                  moving.add(leaf);
                }
              });
    }
    Expression exhausted = new Exhaustion(setup.pointModel()).condition();
    return Optional.of(
        moving.isEmpty()
            ? exhausted
            : Operator.AND.of(
                exhausted,
                Operator.EQUAL.of(
                    FormulaParser.sum(List.copyOf(moving)), Expression.Constant.ZERO)));
  }

  /** What is allowed but may not be intended, one sentence each. */
  public static List<String> warnings(Trials trials) {
    List<String> warnings = new ArrayList<>(ScenarioLoader.warnings(trials.scenario()));
    Scenario scenario = trials.scenario();
    Method method = scenario.run().method();
    if (method.hasWindow() && scenario.run().window().isPresent()) {
      warnings.addAll(ExchangeTimes.warnings(scenario));
    }
    List<String> summed =
        scenario.population().derived().isEmpty() ? List.of() : trials.setup(0).summedColumns();
    if (!summed.isEmpty()) {
      warnings.add(
          "the rules for "
              + String.join(", ", summed)
              + " read a parameter that can differ between patches, so their totals are sums over the patches; patches.csv has each patch's value");
    }
    if (method == Method.SDE
        && scenario.interventions().stream()
            .anyMatch(one -> one.trigger() instanceof Intervention.When)) {
      warnings.add(
          "sde judges a when only once a window, so it fires a little late, which may shift what follows by much more; check the result with a smaller run.window");
    }
    if (method == Method.LEAP && scenario.space().patches() > 1) {
      scenario.outcomes().stream()
          .filter(outcome -> LeapModel.mayBeSkipped(outcome.formula()))
          .findFirst()
          .ifPresent(
              outcome ->
                  warnings.add(
                      "the outcome '"
                          + outcome.name()
                          + "' asks for an exact total, which leap may pass over; use >= or <=, or run.method = exact"));
      scenario.outcomes().stream()
          .filter(outcome -> LeapModel.isOnAbundant(outcome.formula(), scenario.run().tolerance()))
          .findFirst()
          .ifPresent(
              outcome ->
                  warnings.add(
                      "in several patches leap sees the totals of the outcome '"
                          + outcome.name()
                          + "' only to within "
                          + NumberText.rounded(100 * scenario.run().tolerance(), 2)
                          + "%. That suits a threshold that they pass steadily; one that they reach by noise or at a peak is missed, and its probability and time are then wrong, so use run.method = exact or split"));
    }
    if (method == Method.SDE) {
      IntStream.range(0, trials.count())
          .mapToObj(t -> LangevinDynamics.warning(trials.setup(t)))
          .flatMap(Optional::stream)
          .findFirst()
          .ifPresent(warnings::add);
    }
    return warnings;
  }
}
