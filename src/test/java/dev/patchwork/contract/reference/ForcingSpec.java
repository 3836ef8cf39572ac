package dev.patchwork.contract.reference;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The one function of time that a model's rates read. Each rate is a constant plus a multiple of
 * it.
 *
 * @param breaks the ticks at which it jumps or bends
 */
public record ForcingSpec(String text, DoubleUnaryOperator function, List<Integer> breaks) {
  /** Takes the reference's steps, which end at the breaks, to their inner side. */
  static final double INSIDE = 1e-12;

  public Term term() {
    return new Term(text, values -> function.applyAsDouble(values.get("time")));
  }

  /** By Simpson's rule. */
  double mean(double from, double to) {
    return (function.applyAsDouble(from + INSIDE)
            + 4 * function.applyAsDouble((from + to) / 2)
            + function.applyAsDouble(to - INSIDE))
        / 6;
  }

  /** The times of its least and its greatest value. */
  double[] extremes(ModelSpec model) {
    List<Double> times =
        IntStream.range(0, model.until)
            .mapToObj(tick -> model.timeScale.time(tick + 0.5))
            .sorted(Comparator.comparingDouble(function::applyAsDouble))
            .toList();
    return new double[] {times.get(0), times.get(times.size() - 1)};
  }
}
