package dev.patchwork.expression;

import java.util.Arrays;
import java.util.List;

/** Bounds on a formula's value, from bounds on its slots. Never too tight, often too wide. */
public record Range(double low, double high) {
  private static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public static Range of(Expression formula, Range[] slots, double[] parameters) {
    if (formula instanceof Expression.Slot slot) {
      return slots[slot.index()];
    }
    if (!(formula instanceof Expression.Apply apply)) {
      double value = formula.evaluate(parameters, 0, parameters);
      return spanning(value);
    }
    List<Range> operands = apply.operands().stream().map(e -> of(e, slots, parameters)).toList();
    Operator operator = apply.operator();
    Range a = operands.get(0);
    Range b = operands.get(Math.min(1, operands.size() - 1));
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
      case EQUAL, UNEQUAL -> apart ? corners(operator, a, b) : new Range(0, 1);
      case AND, OR, NOT -> corners(operator, a.truth(), b.truth());
      default -> ANY;
    };
  }

  public boolean surelyFalse() {
    return low == 0 && high == 0;
  }

  private Range truth() {
    return new Range(low > 0 || high < 0 ? 1 : 0, surelyFalse() ? 0 : 1);
  }

  /** For an operator that is monotonic in each operand. */
  private static Range corners(Operator operator, Range a, Range b) {
    return spanning(
        operator.compute(a.low, b.low, 0),
        operator.compute(a.low, b.high, 0),
        operator.compute(a.high, b.low, 0),
        operator.compute(a.high, b.high, 0));
  }

  private static Range spanning(double... values) {
    var all = Arrays.stream(values).summaryStatistics();
    return Double.isFinite(all.getSum()) ? new Range(all.getMin(), all.getMax()) : ANY;
  }
}
