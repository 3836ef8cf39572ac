package dev.patchwork.model.interventions;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;

/**
 * What a patch remembers of an intervention, in one slot of its state: −1 if {@code where} leaves
 * the patch out, else whether {@code when} holds; and a half more once it has fired there.
 */
public final class InterventionFlag {
  private static final double FIRED = 0.5;

  private InterventionFlag() {}

  public static double of(boolean applies, boolean holds) {
    return applies ? (holds ? 1 : 0) : -1;
  }

  /** The same, keeping whether it has fired. */
  public static double updated(double flag, boolean applies, boolean holds) {
    return of(applies, holds) + (hasFired(flag) ? FIRED : 0);
  }

  public static double fired(double flag) {
    return Math.floor(flag) + FIRED;
  }

  public static boolean hasFired(double flag) {
    return flag != Math.floor(flag);
  }

  public static boolean applies(double flag) {
    return flag >= 0;
  }

  /** Whether it applies, and {@code when} did not hold at the last look. */
  public static boolean waits(double flag) {
    return flag >= 0 && flag < 1;
  }

  /** True just when the flag applies and no longer agrees with its condition. */
  public static Expression isStale(Expression flag, Expression condition) {
    Expression gap = Operator.SUBTRACT.of(flag, Operator.NOT.of(condition));
    return Operator.LESS.of(
        Operator.ABS.of(Operator.SUBTRACT.of(gap, new Expression.Constant(FIRED / 2))),
        new Expression.Constant(FIRED));
  }
}
