package dev.patchwork.experiment;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.Exhaustion;
import dev.patchwork.engine.Leg;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InvasionOutcome;
import dev.patchwork.model.InvasionStart;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.SweepPointModel;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** Works out how a trial's replicates start, and which outcomes end each of their legs. */
final class TrialSetups {
  private static final Definition NEVER = new Definition("", Expression.Constant.ZERO);

  private final Scenario scenario;
  private final int[] recorded;

  TrialSetups(Scenario scenario, int[] recorded) {
    this.scenario = scenario;
    this.recorded = recorded;
  }

  /** Without a replicate's key, whatever is drawn has a typical value. */
  TrialSetup of(Optional<Trials.Pair> pair, int point, OptionalLong replicateKey, Leg leg) {
    SweepPointModel pointModel = SweepPointModel.at(scenario, point, replicateKey);
    List<Definition> outcomes = new ArrayList<>(scenario.outcomes());
    Optional<InvasionStart> start =
        pair.map(
            p ->
                new InvasionStart(
                    ResidentStates.start(pointModel, p.resident()), p.mutant(), p.resident()));
    pair.ifPresent(
        p ->
            InvasionOutcome.of(scenario)
                .forEach(outcome -> outcomes.add(condition(outcome, p, leg))));
    if (!leg.residentAlone()) {
      exhausted(new TrialSetup(pointModel, Optional.empty(), outcomes, recorded))
          .ifPresent(condition -> outcomes.add(new Definition("", condition)));
    }
    if (leg.watchesProgress()) {
      Expression progress = scenario.run().plan().rare().orElseThrow().progress(start);
      outcomes.add(new Definition("", leg.end(progress)));
    }
    return new TrialSetup(
        scenario
            .run()
            .plan()
            .arrival()
            .map(
                arrival ->
                    SweepPointModel.at(
                        arrival.addTo(
                            scenario, pair.orElseThrow().mutant(), pair.orElseThrow().resident()),
                        point,
                        replicateKey))
            .orElse(pointModel),
        start,
        List.copyOf(outcomes),
        recorded);
  }

  private static Definition condition(InvasionOutcome outcome, Trials.Pair pair, Leg leg) {
    return switch (outcome) {
      case LOST -> leg.residentAlone() ? NEVER : absent(pair.mutant());
      case FIXED -> leg.residentAlone() ? NEVER : absent(pair.resident());
      case NO_RESIDENT -> leg.residentAlone() ? absent(pair.resident()) : NEVER;
      case NO_PATCH -> NEVER;
    };
  }

  private static Definition absent(int species) {
    return new Definition(
        "", Operator.AT_MOST.of(new Expression.Slot(species), Expression.Constant.ZERO));
  }

  /**
   * When the totals can never change again although migrants or the environment keep a run without
   * an end alive.
   */
  private static Optional<Expression> exhausted(TrialSetup setup) {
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
                if (leaf instanceof Expression.Slot count && scenario.moves(count.index())) {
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
}
