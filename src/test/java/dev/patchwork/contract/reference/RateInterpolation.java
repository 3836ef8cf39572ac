package dev.patchwork.contract.reference;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Gives any rate at any time from its values at a few times: r(t) = Σ wₖ(t)·r(tₖ). That is exact,
 * as each rate is a constant plus multiples of the forcings.
 */
final class RateInterpolation {
  /** The times tₖ. Without a forcing, no rate may read the time. */
  final double[] times;

  private final List<DoubleUnaryOperator> weights = new ArrayList<>();

  /** Gauss–Jordan elimination among 1 and the forcings, until wⱼ(tₖ) is 1 if j = k, and else 0. */
  RateInterpolation(ModelSpec model) {
    weights.add(time -> 1);
    model.forcings.forEach(forcing -> weights.add(forcing.function()));
    times = new double[weights.size()];
    for (int k = 0; k < times.length; k++) {
      DoubleUnaryOperator pivot = weights.get(k);
      times[k] = model.forcings.isEmpty() ? Double.NaN : whereLargest(pivot, model);
      double height = pivot.applyAsDouble(times[k]);
      if (Math.abs(height) < 1e-6) {
        throw new Unsolvable("a forcing follows from the others");
      }
      for (int j = 0; j < times.length; j++) {
        DoubleUnaryOperator old = weights.get(j);
        double multiple = (old.applyAsDouble(times[k]) - (j == k ? 1 : 0)) / height;
        weights.set(j, time -> old.applyAsDouble(time) - multiple * pivot.applyAsDouble(time));
      }
    }
  }

  private static double whereLargest(DoubleUnaryOperator function, ModelSpec model) {
    return IntStream.range(0, model.until)
        .mapToObj(tick -> model.timeScale.time(tick + 0.5))
        .max(Comparator.comparingDouble(time -> Math.abs(function.applyAsDouble(time))))
        .orElseThrow();
  }

  /** Each weight's mean between two times, by Simpson's rule. */
  double[] meanWeights(double from, double to) {
    return weights.stream()
        .mapToDouble(
            weight ->
                (weight.applyAsDouble(from + ForcingSpec.INSIDE)
                        + 4 * weight.applyAsDouble((from + to) / 2)
                        + weight.applyAsDouble(to - ForcingSpec.INSIDE))
                    / 6)
        .toArray();
  }
}
