package dev.patchwork.model.plan;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * An outcome whose probability is estimated by multilevel splitting.
 *
 * @param outcome its place among the outcomes; in an invasion, 0 is lost and 1 is fixed
 * @param progress a formula of the totals that grows towards it; empty for an invasion's mutant
 * @param clones the trajectories that start from each level; empty if that follows from the levels
 * @param prune whether only some of the trajectories that fall far back are followed
 */
public record RareEvent(
    int outcome, Optional<Expression> progress, OptionalInt clones, boolean prune) {
  private static final Set<Operator> KEEP_WHOLE =
      Set.of(
          Operator.ADD,
          Operator.SUBTRACT,
          Operator.MULTIPLY,
          Operator.NEGATE,
          Operator.MIN,
          Operator.MAX,
          Operator.ABS);

  /** Whether a formula is sure to be whole wherever the counts are. */
  public static boolean isWhole(Expression formula, int species) {
    if (formula instanceof Expression.Apply call) {
      return KEEP_WHOLE.contains(call.operator())
          && call.operands().stream().allMatch(argument -> isWhole(argument, species));
    }
    return formula instanceof Expression.Slot slot
        ? slot.index() < species
        : formula instanceof Expression.Constant constant
            && constant.value() == Math.rint(constant.value());
  }
}
