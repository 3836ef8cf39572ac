package dev.patchwork.contract.reference;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A function of time that a model's rates read. Each rate is a constant plus multiples of these.
 *
 * @param breaks the ticks at which it jumps or bends
 */
public record ForcingSpec(String text, DoubleUnaryOperator function, List<Integer> breaks) {
  /** Takes the reference's steps, which end at the breaks, to their inner side. */
  static final double INSIDE = 1e-12;

  public Term term() {
    return new Term(text, values -> function.applyAsDouble(values.get("time")));
  }
}
