package dev.patchwork.engine;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;

/**
 * A stretch of a replicate, which has outcomes of its own.
 *
 * @param residentAlone whether it is an invasion's burn-in, which ends when the mutant has arrived
 * @param floor the progress towards a rare outcome below which it ends, or minus infinity
 * @param level the progress at which it ends, or infinity
 * @param branch the key of its random streams; 0 if it goes on with the replicate's own
 */
public record Leg(boolean residentAlone, double floor, double level, long branch) {
  /** All the way to an outcome. */
  public static final Leg WHOLE = between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public static final Leg BURN_IN = new Leg(true, WHOLE.floor, WHOLE.level, 0);

  public static Leg between(double floor, double level) {
    return new Leg(false, floor, level, 0);
  }

  public boolean watchesProgress() {
    return floor > WHOLE.floor || level < WHOLE.level;
  }

  /** The condition that ends it, if it {@link #watchesProgress}. */
  public Expression end(Expression progress) {
    Expression reached = Operator.AT_LEAST.of(progress, number(level));
    Expression fallen = Operator.LESS.of(progress, number(floor));
    return floor == WHOLE.floor
        ? reached
        : level == WHOLE.level ? fallen : Operator.OR.of(reached, fallen);
  }

  /**
   * Kernels keep arithmetic on numbers out of their code, so written as a sum, all levels share one
   * class.
   */
  private static Expression number(double value) {
    return Operator.ADD.of(new Expression.Constant(value), Expression.Constant.ZERO);
  }

  public Leg branched(long key) {
    return new Leg(residentAlone, floor, level, key);
  }
}
