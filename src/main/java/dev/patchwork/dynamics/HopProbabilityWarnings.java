package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Model;
import dev.patchwork.model.Numerics;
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

  public static List<RunWarning> of(Model model, ValidityReadings readings) {
    List<RunWarning> warnings = new ArrayList<>();
    for (int s = 0; s < model.species().size() && !readings.isEmpty(); s++) {
      double largest = readings.maxima()[s];
      if (largest > Numerics.SAFE_PER_WINDOW && !isConstant(model, s)) {
        String name = model.species().get(s);
        double window =
            model.numerics().window().orElseThrow() * Numerics.SAFE_PER_WINDOW / largest;

        warnings.add(
            new RunWarning(
                "hop probability of " + name,
                largest,
                "the hop probability of "
                    + name
                    + " reached "
                    + NumberText.rounded(largest, 3)
                    + " during the run, and above 0.25 the results of "
                    + model.method().key()
                    + " may be biased; use a run.window of at most "
                    + NumberText.roundedDown(window, 2)
                    + ", or run.method = exact"));
      }
    }
    return warnings;
  }

  /** The check before the run has spoken of a rate that cannot change. */
  private static boolean isConstant(Model model, int species) {
    if (model.movement().get(species).readsTime()
        || model.written().movement().get(species).readsNeighbours()) {
      return false;
    }
    boolean setsParameters =
        model.hasDraws()
            || model.initial().draws()
            || model.forcing().environment().isPresent()
            || model.interventions().stream()
                .flatMap(i -> i.set().stream())
                .anyMatch(set -> set.target() instanceof Expression.Parameter);
    return !model
        .movement()
        .get(species)
        .anyLeaf(
            leaf ->
                leaf instanceof Expression.Slot
                    || (setsParameters && leaf instanceof Expression.Parameter));
  }
}
