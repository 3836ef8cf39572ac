package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.Scenario;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.InputLimits;
import java.util.List;
import java.util.Map;

/** Warns of each intervention whose {@code when} holds at the start, where it does not fire. */
final class StartConditionWarnings {
  private StartConditionWarnings() {}

  static void warn(Scenario scenario, ConfigNode root) {
    List<Intervention> all = scenario.interventions();
    Map<Integer, ConfigNode> open = InterventionReader.written(scenario, root);
    // An invasion does not start from the initial counts.
    open.keySet()
        .removeIf(
            i ->
                !(all.get(i).trigger() instanceof Intervention.When when)
                    || (!scenario.invasion().isEmpty()
                        && when.condition().anyLeaf(leaf -> leaf instanceof Expression.Slot)));
    if (open.isEmpty()) {
      return;
    }
    StartStates states =
        new StartStates(scenario, open.keySet().stream().map(i -> all.get(i).where()).toList());
    if (states.count() > InputLimits.START_STATES) {
      states = new StartStates(scenario);
    }
    states.forEach(
        state -> open.entrySet().removeIf(one -> warned(state, one.getKey(), one.getValue())));
  }

  private static boolean warned(StartStates.State state, int intervention, ConfigNode item) {
    boolean holds = state.values()[state.pointModel().flag(intervention)] == 1;
    if (holds) {
      item.get("when")
          .warn(
              "already holds at the start"
                  + state.where()
                  + ", so it fires only after it has been false; to act at the start, add an intervention with at = 0");
    }
    return holds;
  }
}
