package dev.patchwork.study;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Goal;
import dev.patchwork.model.InvasionStart;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.InvasionOutcome;
import dev.patchwork.model.plan.MutantArrival;
import dev.patchwork.model.plan.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * How an invasion's replicates start, and what ends them. Their outcomes are in the order of {@link
 * InvasionOutcome}.
 */
final class InvasionGoals {
  private static final Definition NEVER = new Definition("", Expression.Constant.ZERO);

  private InvasionGoals() {}

  /** Once the mutant is there: until one of the two types is gone. */
  static Goal of(Scenario scenario, PointModel pointModel, Trials.Pair pair) {
    Optional<MutantArrival> arrival = scenario.run().plan().arrival();
    List<Definition> outcomes =
        new ArrayList<>(Collections.nCopies(InvasionOutcome.of(scenario).size(), NEVER));
    outcomes.set(InvasionOutcome.LOST.ordinal(), absent(pair.mutant()));
    outcomes.set(InvasionOutcome.FIXED.ordinal(), absent(pair.resident()));
    InvasionStart start =
        new InvasionStart(
            ResidentStates.start(scenario, pointModel, pair.resident()),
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
        InvasionOutcome.NO_RESIDENT.ordinal(), absent(invaded.start().orElseThrow().resident()));
    return new Goal(outcomes, Optional.empty(), invaded.change(), true, invaded.start());
  }

  private static Definition absent(int species) {
    return new Definition(
        "", Operator.AT_MOST.of(new Expression.Slot(species), Expression.Constant.ZERO));
  }
}
