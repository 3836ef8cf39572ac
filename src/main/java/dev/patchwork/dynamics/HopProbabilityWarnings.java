package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.RunSettings;
import dev.patchwork.model.Scenario;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.ArrayList;
import java.util.List;

/**
 * Judges the largest hop probability of each species, which are the first {@link
 * ValidityReadings#maxima}.
 */
public final class HopProbabilityWarnings {

  private HopProbabilityWarnings() {}

  public static List<RunWarning> of(Scenario scenario, ValidityReadings readings) {
    List<RunWarning> warnings = new ArrayList<>();
    for (int s = 0; s < scenario.species().size() && !readings.isEmpty(); s++) {
      double largest = readings.maxima()[s];
      if (largest > RunSettings.SAFE_PER_WINDOW && !isConstant(scenario, s)) {
        String name = scenario.species().get(s);
        double window =
            scenario.run().window().orElseThrow() * RunSettings.SAFE_PER_WINDOW / largest;

        warnings.add(
            new RunWarning(
                "hop probability of " + name,
                largest,
                "the hop probability of "
                    + name
                    + " reached "
                    + NumberText.rounded(largest, 3)
                    + " during the run, and above 0.25 the results of "
                    + scenario.run().method().key()
                    + " may be biased; use a run.window of at most "
                    + NumberText.roundedDown(window, 2)
                    + ", or run.method = exact"));
      }
    }
    return warnings;
  }

  /** The check before the run has spoken of a rate that cannot change. */
  private static boolean isConstant(Scenario scenario, int species) {
    if (scenario.movement().get(species).readsTime()
        || scenario.written().movement().get(species).readsNeighbours()) {
      return false;
    }
    boolean setsParameters =
        scenario.hasDraws()
            || scenario.initial().draws()
            || scenario.forcing().environment().isPresent()
            || scenario.interventions().stream()
                .flatMap(i -> i.set().stream())
                .anyMatch(set -> set.target() instanceof Expression.Parameter);
    return !scenario
        .movement()
        .get(species)
        .anyLeaf(
            leaf ->
                leaf instanceof Expression.Slot
                    || (setsParameters && leaf instanceof Expression.Parameter));
  }
}
