package dev.patchwork.study;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Goal;
import dev.patchwork.model.InvasionStart;
import dev.patchwork.model.LifeStages;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.InvasionOutcome;
import dev.patchwork.model.plan.MutantArrival;
import dev.patchwork.model.plan.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How an invasion's replicates start, and what ends them. Their outcomes are in the order of {@link
 * InvasionOutcome}.
 */
final class InvasionGoals {
  private static final Definition NEVER = new Definition("", Expression.Constant.ZERO);

  private final Scenario scenario;
  private final Map<Integer, LifeStages> byType = new HashMap<>();

  InvasionGoals(Scenario scenario) {
    this.scenario = scenario;
    scenario.invasion().forEach(type -> byType.put(type, new LifeStages(scenario.model(), type)));
  }

  LifeStages stages(int type) {
    return Objects.requireNonNull(byType.get(type));
  }

  /** Once the mutant is there: until one of the two types is gone. */
  Goal of(PointModel pointModel, Trials.Pair pair) {
    Optional<MutantArrival> arrival = scenario.run().plan().arrival();
    List<Definition> outcomes =
        new ArrayList<>(Collections.nCopies(InvasionOutcome.of(scenario).size(), NEVER));
    outcomes.set(InvasionOutcome.LOST.ordinal(), new Definition("", stages(pair.mutant()).gone()));
    outcomes.set(
        InvasionOutcome.FIXED.ordinal(), new Definition("", stages(pair.resident()).gone()));
    int[] absent =
        scenario.invasion().stream()
            .filter(type -> type != pair.resident())
            .flatMapToInt(type -> IntStream.of(stages(type).stages()))
            .toArray();
    InvasionStart start =
        new InvasionStart(
            ResidentStates.start(scenario, pointModel, pair.resident()),
            absent,
            pair.mutant(),
            pair.resident(),
            arrival.isEmpty());
    return new Goal(
        outcomes,
        Optional.empty(),
        arrival.map(one -> one.change(scenario.model(), pair.mutant(), pair.resident())),
        false,
        Optional.of(start));
  }

  /** Before that: until the resident is gone. */
  static Goal alone(Goal invaded) {
    List<Definition> outcomes =
        new ArrayList<>(Collections.nCopies(invaded.outcomes().size(), NEVER));
    outcomes.set(
        InvasionOutcome.NO_RESIDENT.ordinal(),
        invaded.outcomes().get(InvasionOutcome.FIXED.ordinal()));
    return new Goal(outcomes, Optional.empty(), invaded.change(), true, invaded.start());
  }
}
