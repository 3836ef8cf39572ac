package dev.patchwork.scenario.readers;

import dev.patchwork.dynamics.Execution;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.steps.Comparisons;
import dev.patchwork.dynamics.steps.ExactSteps;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Goal;
import dev.patchwork.model.Model;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.stream.Stream;

/** Gives a method exact steps where its own will not do, or refuses what it cannot get right. */
public final class StepsReader {
  private StepsReader() {}

  /** For a scenario as written. */
  public static Model completed(Scenario scenario, ConfigNode root) {
    Model model = scenario.model();
    if (model.method().hasFixedSteps()) {
      refuseUnderGaussianNoise(scenario, root);
    }
    return ExactSteps.cause(
            model,
            () -> new TrialSetup(scenario.at(0), Goal.of(scenario.outcomes()), Execution.PLAIN))
        .map(cause -> model.with(copy -> copy.numerics = model.numerics().inExactSteps(cause)))
        .orElse(model);
  }

  private static void refuseUnderGaussianNoise(Scenario scenario, ConfigNode root) {
    Model model = scenario.model();
    String method = model.method().key();
    if (ExactSteps.movesOnCondition(model)) {
      root.get("interventions")
          .doubt(
              "a when changes a movement rate, and "
                  + method
                  + " would miss a season between two exchanges; use run.method = exact or ode");
    }
    String passed =
        "asks for one value, which the real counts of " + method + " pass over; write >= or <=";
    for (int i = 0; i < scenario.outcomes().size() && root.get("outcomes").present(); i++) {
      if (asksForOneValue(Stream.of(scenario.outcomes().get(i).formula()), model)) {
        root.get("outcomes").items().get(i).get("when").doubt(passed);
      }
    }
    if (root.get("interventions").present()
        && asksForOneValue(
            model.interventions().stream().flatMap(Intervention::condition), model)) {
      root.get("interventions").doubt("a when " + passed);
    }
  }

  private static boolean asksForOneValue(Stream<Expression> conditions, Model model) {
    return Comparisons.parts(conditions, model.species().size(), Operator.EQUAL::equals).stream()
        .anyMatch(
            one ->
                !one.operands().contains(Expression.Constant.ZERO)
                    && !one.operand(0).equals(one.operand(1)));
  }
}
