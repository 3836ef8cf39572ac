package dev.patchwork.expression;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Random formulas in two slots, with every operator. */
public final class RandomFormulas {
  private static final double[] NUMBERS = {-2, -1, -0.0, 0, 0.5, 1, 2, 3, 4, 800, -1.5};

  private RandomFormulas() {}

  public static Expression of(SplittableRandom random, int depth) {
    if (depth == 0 || random.nextInt(4) == 0) {
      return random.nextBoolean()
          ? new Expression.Slot(random.nextInt(2))
          : new Expression.Constant(NUMBERS[random.nextInt(NUMBERS.length)]);
    }
    Operator operator = Operator.values()[random.nextInt(Operator.UPPER_BOUND.ordinal())];
    return new Expression.Apply(
        operator, Stream.generate(() -> of(random, depth - 1)).limit(operator.arity()).toList());
  }

  /** As a user would write it, in the species A and B. */
  public static String text(Expression formula) {
    if (formula instanceof Expression.Apply apply) {
      List<String> parts = apply.operands().stream().map(RandomFormulas::text).toList();
      String symbol = apply.operator().symbol();
      if (apply.operator().isFunction()) {
        return symbol + "(" + String.join(", ", parts) + ")";
      }
      return "("
          + (parts.size() == 1 ? symbol + parts.get(0) : String.join(" " + symbol + " ", parts))
          + ")";
    }
    return formula instanceof Expression.Slot slot
        ? List.of("A", "B").get(slot.index())
        : "(" + ((Expression.Constant) formula).value() + ")";
  }
}
