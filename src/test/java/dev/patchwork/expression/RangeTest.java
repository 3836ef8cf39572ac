package dev.patchwork.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RangeTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void aFormulasValueLiesInItsRange() {
    int ruledOut = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      Expression formula = RandomFormulas.of(random, 3);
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

  @Test
  void aProgramBoundsEveryValue() {
    int finite = 0;
    for (int trial = 0; trial < 40_000; trial++) {
      Expression formula = RandomFormulas.of(random, 4);
      BoundsProgram.Machine machine =
          new BoundsProgram(
              List.of(formula),
              new double[0],
              leaf -> {
                int slot = ((Expression.Slot) leaf).index();
                return new BoundsProgram.Cells(slot, 2 + slot);
              })
          .new Machine();
      int a = random.nextInt(-1, 4);
      int b = random.nextInt(3);
      Interval bounds = machine.bounds(0, new double[] {a, b, a + 2, b + 1}, 0);
      double low = bounds.low();
      double high = bounds.high();
      finite += Double.isFinite(high - low) ? 1 : 0;
      for (int point = 0; point < 6; point++) {
        double[] state = {a + point % 3, b + point / 3};
        double value = formula.evaluate(state, 0, state);
        if (!Double.isNaN(low) && !(low <= value && value <= high)) {
          throw new AssertionError(
              RandomFormulas.text(formula)
                  + " is "
                  + value
                  + " at "
                  + Arrays.toString(state)
                  + ", outside "
                  + low
                  + " to "
                  + high);
        }
      }
    }
    assertThat(finite).isGreaterThan(25_000);
  }

  @Test
  void timeIsBoundedLikeACount() {
    Expression pulse =
        Operator.EXP.of(
            Operator.NEGATE.of(
                Operator.POWER.of(
                    Operator.SUBTRACT.of(Expression.Place.TIME, new Expression.Constant(5)),
                    new Expression.Constant(2))));
    BoundsProgram.Machine machine =
        new BoundsProgram(List.of(pulse), new double[0], leaf -> new BoundsProgram.Cells(0, 1))
        .new Machine();
    Interval bounds = machine.bounds(0, new double[] {3, 6}, 0);
    assertThat(bounds.low()).isCloseTo(Math.exp(-4), within(1e-15));
    assertThat(bounds.high()).isCloseTo(1, within(1e-14));
  }

  @Test
  void formulasCompiledByShapeGiveTheInterpretedBits() {
    List<Expression> formulas =
        Stream.generate(() -> RandomFormulas.of(random, 3)).limit(500).toList();
    CompiledShapes compiled = CompiledShapes.compile(formulas, new double[0]);
    double[] state = {0, 3, 7};
    for (int i = 0; i < formulas.size(); i++) {
      assertThat(Double.doubleToLongBits(compiled.value(i, state, 1)))
          .isEqualTo(Double.doubleToLongBits(formulas.get(i).evaluate(state, 1, state)));
    }
  }
}
