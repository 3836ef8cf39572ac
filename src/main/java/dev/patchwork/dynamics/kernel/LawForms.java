package dev.patchwork.dynamics.kernel;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import java.util.List;

/** What the form of a rate law, in slots and numbers, says about its values. */
public final class LawForms {
  private LawForms() {}

  public static boolean isPlain(Expression law) {
    return law instanceof Expression.Apply apply
        ? List.of(Operator.ADD, Operator.MULTIPLY, Operator.DIVIDE).contains(apply.operator())
            && apply.operands().stream().allMatch(LawForms::isPlain)
        : !subtracts(law);
  }

  public static boolean subtracts(Expression law) {
    if (law instanceof Expression.Apply apply) {
      return switch (apply.operator()) {
        case SUBTRACT, NEGATE, LOG, LOG10, SIN, COS, TAN -> true;
        case EXP, ABS, SQRT -> false;
        default -> apply.operands().stream().anyMatch(LawForms::subtracts);
      };
    }
    return law instanceof Expression.Constant constant && constant.value() < 0;
  }
}
