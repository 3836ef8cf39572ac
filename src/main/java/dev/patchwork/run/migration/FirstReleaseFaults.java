package dev.patchwork.run.migration;

import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.study.Trials;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What the release that wrote format 1 computed wrongly, each as the end of a sentence about it.
 */
final class FirstReleaseFaults {

  private FirstReleaseFaults() {}

  /** A fault under which old and new rows would follow different rules. */
  static Optional<String> inDynamics(Trials trials) {
    Scenario scenario = trials.scenario();
    MethodTraits method = scenario.method();
    String fault = null;
    if (scenario.parameters().stream()
        .anyMatch(p -> p.name().matches("sbml_event\\d+_saved_at_*"))) {
      fault = "let simultaneous SBML events read each other's results";
    } else if (scenario.population() instanceof Lottery && scenario.model().movementReadsCounts()) {
      fault = "kept a lottery's movement at its value for the first counts";

    } else if (!method.isRateEquations()
        && !scenario.model().interventions().isEmpty()
        && ReplacedStates.Need.of(trials.setup(0)).any()) {
      fault = "missed an outcome that an intervention undid at the same instant";
    } else if (scenario.space().patches() > 1 && !scenario.population().derived().isEmpty()) {
      fault = "summed the values of SBML rules over the patches";
    }
    return Optional.ofNullable(fault);
  }

  /** Further faults, which do not keep a run from going on. */
  static List<String> inNumbers(Scenario scenario) {
    List<String> faults = new ArrayList<>();
    if (scenario.method().isRateEquations()) {
      faults.add(
          "under ode could step over a pulse, took negative rates as zero, and lost very small counts");
    }
    if (!scenario.invasion().isEmpty() && scenario.population() instanceof ReactionNetwork) {
      faults.add("left the mutant out of the population's size in the theory column");
    }
    return faults;
  }
}
