package dev.patchwork.dynamics.leap;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Model;
import java.util.ArrayList;
import java.util.List;

/** The outcomes that leaps in several patches can miss. */
public final class LeapWarnings {
  private LeapWarnings() {}

  public static List<String> inSpace(Model model, List<Definition> outcomes) {
    List<String> warnings = new ArrayList<>();
    outcomes.stream()
        .filter(outcome -> mayBeSkipped(outcome.formula()))
        .findFirst()
        .ifPresent(
            outcome ->
                warnings.add(
                    "the outcome '"
                        + outcome.name()
                        + "' asks for an exact total, which leap may pass over; use >= or <=, or run.method = exact"));
    outcomes.stream()
        .filter(outcome -> isOnAbundant(outcome.formula(), model.numerics().tolerance()))
        .findFirst()
        .ifPresent(
            outcome ->
                warnings.add(
                    "in several patches leap sees the totals of the outcome '"
                        + outcome.name()
                        + "' only to within "
                        + NumberText.rounded(100 * model.numerics().tolerance(), 2)
                        + "%. That suits a threshold that they pass steadily; one that they reach by noise or at a peak is missed, and its probability and time are then wrong, so use run.method = exact or split"));
    return warnings;
  }

  /** Whether an outcome can be met while the counts that it reads are large enough to leap. */
  public static boolean isOnAbundant(Expression condition, double tolerance) {
    if (!(condition instanceof Expression.Apply apply)) {
      return false;
    }
    if (!apply.operator().isComparison()) {
      return apply.operands().stream().anyMatch(operand -> isOnAbundant(operand, tolerance));
    }
    for (int side = 0; side < 2; side++) {
      if (apply.operand(side) instanceof Expression.Constant bound
          && (bound.value() == 0 || (bound.value() >= 1 && bound.value() <= 3 / tolerance))
          && isSum(apply.operand(1 - side))) {
        return false;
      }
    }
    return !apply.operand(0).equals(apply.operand(1));
  }

  private static boolean isSum(Expression formula) {
    return formula instanceof Expression.Slot
        || (formula instanceof Expression.Apply apply
            && apply.operator() == Operator.ADD
            && apply.operands().stream().allMatch(LeapWarnings::isSum));
  }

  /** Whether a condition on totals holds only at one value above 0. */
  private static boolean mayBeSkipped(Expression condition) {
    return condition instanceof Expression.Apply apply
        && ((apply.operator() == Operator.EQUAL
                && !apply.operands().contains(Expression.Constant.ZERO)
                && !apply.operand(0).equals(apply.operand(1)))
            || apply.operands().stream().anyMatch(LeapWarnings::mayBeSkipped));
  }
}
