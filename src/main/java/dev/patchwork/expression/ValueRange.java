package dev.patchwork.expression;

import java.util.Arrays;
import java.util.List;

/** Bounds on a formula's value, from bounds on its slots. Never too tight, often too wide. */
public record ValueRange(double low, double high) {
  private static final ValueRange ANY =
      new ValueRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public static ValueRange of(Expression formula, ValueRange[] slots, double[] parameters) {
    if (formula instanceof Expression.Slot slot) {
      return slots[slot.index()];
    }
    if (!(formula instanceof Expression.Apply apply)) {
      double value = formula.evaluate(parameters, 0, parameters);
      return spanning(value);
    }
    List<ValueRange> operands =
        apply.operands().stream().map(e -> of(e, slots, parameters)).toList();
    Operator operator = apply.operator();
    ValueRange a = operands.get(0);
    ValueRange b = operands.get(Math.min(1, operands.size() - 1));
    if (operands.stream().anyMatch(ANY::equals)) {
      return ANY;
    }
    if (operands.stream().allMatch(range -> range.low == range.high)) {
      return spanning(operator.compute(a.low, b.low, operands.get(operands.size() - 1).low));
    }
    boolean apart = a.high < b.low || b.high < a.low;
    return switch (operator) {
      case ADD, SUBTRACT, MULTIPLY, MIN, MAX, NEGATE, LESS, AT_MOST, GREATER, AT_LEAST ->
          corners(operator, a, b);
      case DIVIDE -> b.low > 0 || b.high < 0 ? corners(operator, a, b) : ANY;
      case EQUAL, UNEQUAL -> apart ? corners(operator, a, b) : new ValueRange(0, 1);
      case AND, OR, NOT -> corners(operator, a.truth(), b.truth());
      default -> ANY;
    };
  }

  public boolean surelyFalse() {
    return low == 0 && high == 0;
  }

  private ValueRange truth() {
    return new ValueRange(low > 0 || high < 0 ? 1 : 0, surelyFalse() ? 0 : 1);
  }

  /** For an operator that is monotonic in each operand. */
  private static ValueRange corners(Operator operator, ValueRange a, ValueRange b) {
    return spanning(
        operator.compute(a.low, b.low, 0),
        operator.compute(a.low, b.high, 0),
        operator.compute(a.high, b.low, 0),
        operator.compute(a.high, b.high, 0));
  }

  private static ValueRange spanning(double... values) {
    var all = Arrays.stream(values).summaryStatistics();
    return Double.isFinite(all.getSum()) ? new ValueRange(all.getMin(), all.getMax()) : ANY;
  }
}
