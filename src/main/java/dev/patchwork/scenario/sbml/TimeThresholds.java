package dev.patchwork.scenario.sbml;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Apply;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.SyntaxException;
import java.util.ArrayList;
import java.util.List;

/**
 * How a trigger depends on time.
 *
 * @param values the formulas that it compares the time with
 * @param watchesState whether it also depends on anything outside those comparisons
 */
public record TimeThresholds(List<Expression> values, boolean watchesState) {

  /** Refuses a trigger that does anything with the time but compare it. */
  public static TimeThresholds of(Expression trigger) throws SyntaxException {
    List<Expression> values = new ArrayList<>();
    boolean watchesState = collect(trigger, values);
    return new TimeThresholds(values, watchesState);
  }

  private static boolean collect(Expression formula, List<Expression> values)
      throws SyntaxException {
    if (formula == Place.TIME) {
      throw new SyntaxException(
          "a trigger may only compare time with a fixed value, as in time >= 25");
    }
    if (!(formula instanceof Apply apply)) {
      return !(formula instanceof Expression.Constant);
    }
    int side = apply.operator().isComparison() ? apply.operands().indexOf(Place.TIME) : -1;
    if (side >= 0 && !apply.operand(1 - side).readsTime()) {
      values.add(apply.operand(1 - side));
      return false;
    }
    boolean watchesState = false;
    for (Expression operand : apply.operands()) {
      watchesState |= collect(operand, values);
    }
    return watchesState;
  }
}
