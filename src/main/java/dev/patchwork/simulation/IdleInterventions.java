package dev.patchwork.simulation;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.observation.Observation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Tells which interventions have not fired in a replicate that is over. */
final class IdleInterventions {
  private final TrialSetup setup;

  /** For each that has no flag, when it first fires in some patch; NaN until that is asked. */
  private final double[] first;

  IdleInterventions(TrialSetup setup) {
    this.setup = setup;
    first = new double[setup.model().interventions().size()];
  }

  /** Forgets what followed from the parameters' values. */
  void bind() {
    Arrays.fill(first, Double.NaN);
  }

  /** Given the last census. */
  void report(double end, BlockReport[] reports, Consumer<Observation> out) {
    if (first.length == 0) {
      return;
    }
    BitSet fired = new BitSet();
    for (BlockReport report : reports) {
      IntStream.of(report.collected().fired()).forEach(fired::set);
    }
    int[] idle =
        IntStream.range(0, first.length)
            .filter(i -> setup.pointModel().flag(i) >= 0 ? !fired.get(i) : firstTime(i) > end)
            .toArray();
    if (idle.length > 0) {
      out.accept(new Observation.Idle(idle));
    }
  }

  private double firstTime(int index) {
    if (Double.isNaN(first[index])) {
      Intervention intervention = setup.model().interventions().get(index);
      first[index] =
          appliesSomewhere(intervention.where())
              ? new InterventionTimes(List.of(intervention)).after(-1)
              : Double.POSITIVE_INFINITY;
    }
    return first[index];
  }

  /** Where patches draw their parameters, it may. The mutant's arrival is sent to its patch. */
  private boolean appliesSomewhere(Expression where) {
    if (where instanceof Expression.Constant || setup.model().initial().drawsParameters()) {
      return true;
    }
    double[] state = new double[setup.pointModel().width()];
    return IntStream.range(0, setup.model().space().patches())
        .anyMatch(
            patch -> {
              setup.pointModel().initialise(patch, state, 0);
              return setup.pointModel().evaluate(where, patch, 0, state, 0) != 0;
            });
  }
}
