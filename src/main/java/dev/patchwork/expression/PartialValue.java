package dev.patchwork.expression;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * A formula's value where only some of its leaves are known. Nothing times, divided by or drawn
 * from an unknown is nothing.
 */
public final class PartialValue {
  private static final Set<Operator> KEEP_ZERO =
      Set.of(
          Operator.MULTIPLY,
          Operator.DIVIDE,
          Operator.POWER,
          Operator.BINOMIAL,
          Operator.POISSON,
          Operator.AND,
          Operator.MIN);

  private PartialValue() {}

  /**
   * NaN stands for what is unknown, in the leaves and in the result. Unknowns are taken to be
   * finite and not negative.
   */
  public static double of(Expression formula, Expression.Values leaves) {
    if (!(formula instanceof Expression.Apply apply)) {
      return formula instanceof Expression.Constant constant
          ? constant.value()
          : leaves.of(formula);
    }
    Operator operator = apply.operator();
    double[] parts =
        Arrays.copyOf(apply.operands().stream().mapToDouble(part -> of(part, leaves)).toArray(), 3);
    if (operator == Operator.IF) {
      return Double.isNaN(parts[0])
          ? (parts[1] == parts[2] ? parts[1] : Double.NaN)
          : parts[parts[0] != 0 ? 1 : 2];
    }
    if (DoubleStream.of(parts).noneMatch(Double::isNaN)) {
      double value = operator.compute(parts[0], parts[1], parts[2]);
      return operator == Operator.DIVIDE && parts[0] == 0 ? 0 : value;
    }
    boolean either =
        operator == Operator.MULTIPLY || operator == Operator.AND || operator == Operator.MIN;
    return KEEP_ZERO.contains(operator) && (parts[0] == 0 || (either && parts[1] == 0))
        ? 0
        : Double.NaN;
  }
}
