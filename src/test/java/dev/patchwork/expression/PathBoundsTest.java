package dev.patchwork.expression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PathBoundsTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void aFormulaStaysWithinItsBoundsAndNearItsQuartic() {
    int smooth = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      Expression formula = formula(3);
      double[][] paths = {path(), path()};
      PathBounds found = PathBoundsEvaluator.of(formula, slot -> PathBounds.curve(paths[slot]));
      for (int probe = 0; probe < 5; probe++) {
        double share = random.nextDouble();
        double[] state = {at(paths[0], share), at(paths[1], share)};
        if (isFinite(formula, state)) {
          double value = formula.evaluate(state, 0, state);
          double slack = 1e-9 * (1 + Math.abs(value));
          boolean inside =
              value >= found.low() - slack
                  && value <= found.high() + slack
                  && Math.abs(value - at(found.points(), share)) <= found.radius() * 1.001 + slack;
          assertThat(inside).as("%s is %s, outside %s", formula, value, found).isTrue();
        }
      }
      smooth += found.rough() || found.isConstant() ? 0 : 1;
    }
    assertThat(smooth).isGreaterThan(4000);
  }

  private static boolean isFinite(Expression formula, double[] state) {
    return Double.isFinite(formula.evaluate(state, 0, state))
        && (!(formula instanceof Expression.Apply apply)
            || apply.operands().stream().allMatch(operand -> isFinite(operand, state)));
  }

  private static double at(double[] points, double share) {
    int[] choices = {1, 4, 6, 4, 1};
    double sum = 0;
    for (int i = 0; i < points.length; i++) {
      sum += choices[i] * Math.pow(share, i) * Math.pow(1 - share, 4 - i) * points[i];
    }
    return sum;
  }

  private double[] path() {
    double centre = random.nextDouble(-2, 4);
    double spread = Math.exp(random.nextDouble(-4, 1));
    return random.doubles(5, centre - spread, centre + spread).toArray();
  }

  private Expression formula(int depth) {
    if (depth == 0 || random.nextInt(5) == 0) {
      return random.nextInt(3) > 0
          ? new Expression.Slot(random.nextInt(2))
          : new Expression.Constant(random.nextInt(-2, 5));
    }
    Operator operator = Operator.values()[random.nextInt(Operator.UPPER_BOUND.ordinal())];
    return new Expression.Apply(
        operator, Stream.generate(() -> formula(depth - 1)).limit(operator.arity()).toList());
  }
}
