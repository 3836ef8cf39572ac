package dev.patchwork.expression;

/** Bounds on a formula's value, from bounds on its slots. Never too tight, often too wide. */
public record ValueRange(double low, double high) {
  private static final ValueRange ANY =
      new ValueRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** All numbers, if the value may be undefined. */
  public static ValueRange of(Expression formula, ValueRange[] slots, double[] parameters) {
    Interval bounds = bounds(formula, slots, parameters);
    return Double.isNaN(bounds.low()) ? ANY : new ValueRange(bounds.low(), bounds.high());
  }

  public boolean surelyFalse() {
    return low == 0 && high == 0;
  }

  private static Interval bounds(Expression formula, ValueRange[] slots, double[] parameters) {
    Interval result = new Interval();
    if (formula instanceof Expression.Slot slot) {
      result.set(slots[slot.index()].low, slots[slot.index()].high);
    } else if (formula instanceof Expression.Apply apply) {
      Interval[] operands =
          apply.operands().stream().map(e -> bounds(e, slots, parameters)).toArray(Interval[]::new);
      Interval a = operands[0];
      Interval last = operands[operands.length - 1];
      if (apply.operator() == Operator.IF) {
        a.choose(operands[1].low(), operands[1].high(), last.low(), last.high());
        return a;
      }
      result.apply(apply.operator(), a.low(), a.high(), last.low(), last.high());
    } else {
      double value = formula.evaluate(parameters, 0, parameters);
      result.set(value, value);
    }
    return result;
  }
}
