package dev.patchwork.experiment;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Exchanges;
import dev.patchwork.dynamics.Setup;
import dev.patchwork.dynamics.gillespie.Gillespie;
import dev.patchwork.dynamics.langevin.Langevin;
import dev.patchwork.dynamics.lottery.LotteryDynamics;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Method;
import dev.patchwork.model.Network;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.World;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.theory.Findings;
import dev.patchwork.theory.NetworkTheory;
import dev.patchwork.theory.Predictions;
import dev.patchwork.theory.Resident;
import dev.patchwork.theory.lottery.LotteryResident;
import dev.patchwork.theory.lottery.LotteryTheory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The one place that knows which code serves which kind of population and method. */
public final class Methods {
  private Methods() {}

  /** Under ode this only describes the measures, as the deterministic limit needs no blocks. */
  static Dynamics dynamics(Setup setup) {
    if (setup.scenario().population() instanceof Lottery) {
      return new LotteryDynamics(setup);
    }
    return setup.scenario().run().method() == Method.SDE
        ? new Langevin(setup)
        : new Gillespie(setup);
  }

  static double[] resident(World world, int resident) {
    return world.scenario().population() instanceof Lottery
        ? LotteryResident.of(world, resident)
        : Resident.of(world, resident);
  }

  static OptionalDouble invasion(World world, Trials.Pair pair) {
    return world.scenario().population() instanceof Lottery
        ? OptionalDouble.empty()
        : Predictions.invasion(world, pair.mutant(), pair.resident());
  }

  public static Findings theory(Scenario scenario, Optional<String> critical) {
    if (scenario.population() instanceof Network) {
      return NetworkTheory.of(scenario, critical);
    }
    if (critical.isPresent()) {
      throw new InputException(
          "--critical needs a reaction network with invasion.types; this is a lottery");
    }
    return LotteryTheory.of(scenario);
  }

  /** When the totals can never change again although migrants keep a run without an end alive. */
  static Optional<Expression> exhausted(World world) {
    Scenario scenario = world.scenario();
    boolean applies =
        scenario.population() instanceof Network
            && scenario.space().patches() > 1
            && scenario.interventions().isEmpty()
            && Double.isInfinite(scenario.run().until());
    return applies ? Optional.of(Gillespie.exhausted(world)) : Optional.empty();
  }

  /** What is allowed but may not be intended, one sentence each. */
  public static List<String> warnings(Trials trials) {
    List<String> warnings = new ArrayList<>(ScenarioLoader.warnings(trials.scenario()));
    Scenario scenario = trials.scenario();
    Method method = scenario.run().method();
    if ((method == Method.SPLIT || method == Method.SDE) && scenario.run().window().isPresent()) {
      warnings.addAll(Exchanges.warnings(scenario));
    }
    List<String> summed =
        scenario.population().derived().isEmpty() ? List.of() : trials.setup(0).summedColumns();
    if (!summed.isEmpty()) {
      warnings.add(
          "the rules for "
              + String.join(", ", summed)
              + " read a parameter that can differ between patches, so their totals are sums over the patches; patches.csv has each patch's value");
    }
    if (method == Method.SDE) {
      IntStream.range(0, trials.count())
          .mapToObj(t -> Langevin.warning(trials.setup(t)))
          .flatMap(Optional::stream)
          .findFirst()
          .ifPresent(warnings::add);
    }
    return warnings;
  }
}
