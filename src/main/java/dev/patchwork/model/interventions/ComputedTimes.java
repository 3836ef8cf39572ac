package dev.patchwork.model.interventions;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.ComputedNumber;
import dev.patchwork.model.InputException;
import java.util.List;
import java.util.Optional;

/**
 * An intervention's times, of which some are formulas. A {@link PointModel} works them out.
 *
 * @param whole whether they are generations
 * @param shortest the least that {@code every} may be
 */
public record ComputedTimes(
    List<ComputedNumber> at, Optional<ComputedNumber> every, boolean whole, double shortest) {

  public Intervention.Trigger trigger(double[] parameters) {
    List<Double> times = at.stream().map(time -> value(time, parameters, 0)).sorted().toList();
    for (int i = 1; i < times.size(); i++) {
      if (times.get(i).equals(times.get(i - 1))) {
        throw new InputException(
            at.get(0).origin()
                + ": two of its times come to "
                + NumberText.exact(times.get(i))
                + "; write an intervention for each");
      }
    }
    if (every.isEmpty()) {
      return new Intervention.At(times);
    }
    double interval = value(every.get(), parameters, shortest);
    return new Intervention.Every(times.isEmpty() ? interval : times.get(0), interval);
  }

  private double value(ComputedNumber time, double[] parameters, double least) {
    return time.value(
        parameters,
        value -> value >= least && Double.isFinite(value) && (!whole || value == Math.rint(value)),
        (whole ? "a whole number of generations" : "a time")
            + " of at least "
            + NumberText.rounded(least, 3));
  }
}
