package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Apply;
import dev.patchwork.expression.Operator;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.stream.Stream;

/** Makes an undefined observable, such as 0/0, meet no condition: not != or ! either. */
final class UndefinedValues {
  private static final Set<Operator> PARTIAL =
      Set.of(
          Operator.DIVIDE,
          Operator.POWER,
          Operator.EXP,
          Operator.LOG,
          Operator.LOG10,
          Operator.SQRT,
          Operator.MOD);

  private static final Expression HUGE = new Expression.Constant(1e308);

  private final Set<Expression> observables = Collections.newSetFromMap(new IdentityHashMap<>());
  private final int species;

  /** Whether all that may be undefined is, and not only observables and sums. */
  private final boolean everywhere;

  /** For outcomes, which judge a division that is written out as they always have. */
  UndefinedValues(Collection<Expression> observables, int species) {
    this(observables, species, false);
  }

  private UndefinedValues(Collection<Expression> observables, int species, boolean everywhere) {
    this.everywhere = everywhere;
    this.observables.addAll(observables);
    this.species = species;
  }

  /** Slots from {@code counts} on are sums over patches. */
  static boolean mayBeUndefined(Expression formula, int counts) {
    if (formula instanceof Apply apply) {
      if (isCondition(apply)) {
        return false;
      }
      return PARTIAL.contains(apply.operator())
          || apply.operands().stream().anyMatch(part -> mayBeUndefined(part, counts));
    }
    return formula instanceof Expression.Slot slot && slot.index() >= counts;
  }

  static Expression isDefined(Expression formula) {
    return Operator.LESS.of(Operator.ABS.of(formula), HUGE);
  }

  /** Whether it is what {@link #isDefined} has added, and not the user's. */
  static boolean isGuard(Expression formula) {
    return formula instanceof Apply apply
        && apply.operator() == Operator.LESS
        && apply.operand(1).equals(HUGE);
  }

  /** The condition as it is judged. One without observables and sums stays as it is. */
  Expression holds(Expression condition) {
    return doubtful(condition).findAny().isEmpty() ? condition : is(true, condition);
  }

  /** An observable or a patch's term, in which nothing undefined meets any of its conditions. */
  static Expression guarded(Expression formula, Collection<Expression> observables, int species) {
    return new UndefinedValues(observables, species, true).guard(formula);
  }

  private Expression guard(Expression formula) {
    if (!(formula instanceof Apply apply) || observables.contains(formula)) {
      return formula;
    }
    Apply inner = isLogic(apply) ? apply : apply.map(this::guard);
    if (apply.operator() == Operator.IF && !isCondition(apply.operand(0))) {
      return Operator.IF.of(holds(inner.operand(0)), inner.operand(1), inner.operand(2));
    }
    return isCondition(apply) ? holds(inner) : inner;
  }

  private static boolean isLogic(Apply apply) {
    return Set.of(Operator.AND, Operator.OR, Operator.NOT).contains(apply.operator());
  }

  private static boolean isCondition(Expression formula) {
    return formula instanceof Apply apply && apply.operator().isCondition();
  }

  private Expression is(boolean truth, Expression condition) {
    if (observables.contains(condition) && isCondition(condition)) {
      // It is guarded already.
      return truth ? condition : Operator.NOT.of(condition);
    }
    if (condition instanceof Apply apply && apply.operator() == Operator.NOT) {
      return is(!truth, apply.operand(0));
    }
    if (condition instanceof Apply apply
        && (apply.operator() == Operator.AND || apply.operator() == Operator.OR)) {
      Operator joint = truth == (apply.operator() == Operator.AND) ? Operator.AND : Operator.OR;
      return joint.of(is(truth, apply.operand(0)), is(truth, apply.operand(1)));
    }
    Expression plain = truth ? condition : Operator.NOT.of(condition);
    return doubtful(condition).map(UndefinedValues::isDefined).reduce(plain, Operator.AND::of);
  }

  /**
   * The observables and sums in it that may be undefined. Those in an if count by what it gives.
   */
  private Stream<Expression> doubtful(Expression formula) {
    if (!(formula instanceof Apply apply)) {
      return mayBeUndefined(formula, species) ? Stream.of(formula) : Stream.empty();
    }
    boolean whole =
        (everywhere && !isCondition(apply))
            || observables.contains(formula)
            || (apply.operator() == Operator.DIVIDE
                && apply.operand(1) instanceof Expression.Slot slot
                && slot.index() >= species);
    if (whole || apply.operator() == Operator.IF) {
      boolean concerned =
          whole || apply.operands().stream().flatMap(this::doubtful).findAny().isPresent();
      return concerned && mayBeUndefined(formula, species) ? Stream.of(formula) : Stream.empty();
    }
    return apply.operands().stream().flatMap(this::doubtful);
  }
}
