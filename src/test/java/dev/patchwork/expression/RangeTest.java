package dev.patchwork.expression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RangeTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void aFormulasValueLiesInItsRange() {
    int ruledOut = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      Expression formula = formula(3);
      int low = random.nextInt(4);
      ValueRange[] slots = {new ValueRange(low, low + 2), new ValueRange(2, 2 + low)};
      ValueRange range = ValueRange.of(formula, slots, new double[0]);
      double[] state = {low + random.nextInt(3), 2 + random.nextInt(low + 1)};
      double value = formula.evaluate(state, 0, new double[0]);
      boolean inside =
          Double.isNaN(value)
              ? range.low() == Double.NEGATIVE_INFINITY
              : range.low() <= value && value <= range.high();
      assertThat(inside).as("%s is %s, outside %s", formula, value, range).isTrue();
      ruledOut += range.surelyFalse() ? 1 : 0;
    }
    assertThat(ruledOut).isGreaterThan(1000);
  }

  private Expression formula(int depth) {
    if (depth == 0 || random.nextInt(4) == 0) {
      return random.nextBoolean()
          ? new Expression.Slot(random.nextInt(2))
          : new Expression.Constant(random.nextInt(-2, 5));
    }
    Operator operator = Operator.values()[random.nextInt(Operator.values().length)];
    return new Expression.Apply(
        operator, Stream.generate(() -> formula(depth - 1)).limit(operator.arity()).toList());
  }
}
