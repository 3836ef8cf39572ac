package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import java.util.List;
import java.util.Set;

/**
 * Makes an undefined value, such as 0/0, meet no condition: not != or ! either. An infinite one
 * compares as in R and Python.
 *
 * @param guarded the very formulas that have been through here, which are the observables
 * @param species the slots from here on are sums over patches
 */
public record UndefinedValues(Set<Expression> guarded, int species) {
  private static final Set<Operator> PARTIAL =
      Set.of(
          Operator.DIVIDE,
          Operator.POWER,
          Operator.EXP,
          Operator.LOG,
          Operator.LOG10,
          Operator.SQRT,
          Operator.MOD);

  private static final Expression BELOW_ZERO = new Expression.Constant(-0x1.0000000000001p0);

  /** Slots from {@code counts} on are sums over patches. */
  static boolean mayBeUndefined(Expression formula, int counts) {
    if (formula instanceof Expression.Apply apply) {
      return !isCondition(apply)
          && (PARTIAL.contains(apply.operator())
              || apply.operands().stream().anyMatch(part -> mayBeUndefined(part, counts)));
    }
    return formula instanceof Expression.Slot slot && slot.index() >= counts;
  }

  /** Only NaN fails this. */
  private static Expression isDefined(Expression formula) {
    return Operator.GREATER.of(Operator.ABS.of(formula), BELOW_ZERO);
  }

  /** Whether it is what {@link #isDefined} has added, and not the user's. */
  public static boolean isGuard(Expression formula) {
    return formula instanceof Expression.Apply apply
        && apply.operator() == Operator.GREATER
        && apply.operand(1).equals(BELOW_ZERO);
  }

  /** A formula that is judged as true or false. */
  public Expression condition(Expression formula) {
    return isCondition(formula) ? guarded(formula) : is(true, formula);
  }

  /** A formula in which nothing undefined meets any of its conditions. */
  public Expression guarded(Expression formula) {
    if (!(formula instanceof Expression.Apply apply) || guarded.contains(formula)) {
      return formula;
    }
    if (isCondition(apply)) {
      return is(true, apply);
    }
    return apply.operator() == Operator.IF && !isCondition(apply.operand(0))
        ? Operator.IF.of(
            is(true, apply.operand(0)), guarded(apply.operand(1)), guarded(apply.operand(2)))
        : apply.map(this::guarded);
  }

  private static boolean isCondition(Expression formula) {
    return formula instanceof Expression.Apply apply && apply.operator().isCondition();
  }

  private Expression is(boolean truth, Expression condition) {
    if (!isCondition(condition)) {
      Expression value = guarded(condition);
      return !truth ? Operator.NOT.of(value) : withGuards(value, List.of(value));
    }
    Expression.Apply apply = (Expression.Apply) condition;
    if (guarded.contains(apply) || !holdsDoubt(apply)) {
      return truth ? apply : Operator.NOT.of(apply);
    }
    if (apply.operator() == Operator.NOT) {
      return is(!truth, apply.operand(0));
    }
    if (!apply.operator().isComparison()) {
      boolean both = truth == (apply.operator() == Operator.AND);
      Operator joint = both ? Operator.AND : Operator.OR;
      return joint.of(is(truth, apply.operand(0)), is(truth, apply.operand(1)));
    }
    Expression.Apply inner = apply.map(this::guarded);
    Expression plain = truth ? inner : Operator.NOT.of(inner);
    // NaN fails every comparison but !=.
    boolean metByNan = truth == (apply.operator() == Operator.UNEQUAL);
    return metByNan ? withGuards(plain, inner.operands()) : plain;
  }

  private boolean holdsDoubt(Expression formula) {
    if (formula instanceof Expression.Apply apply && !PARTIAL.contains(apply.operator())) {
      return apply.operands().stream().anyMatch(this::holdsDoubt);
    }
    return mayBeUndefined(formula, species);
  }

  private Expression withGuards(Expression condition, List<Expression> values) {
    return values.stream()
        .filter(value -> mayBeUndefined(value, species))
        .map(UndefinedValues::isDefined)
        .reduce(condition, Operator.AND::of);
  }
}
