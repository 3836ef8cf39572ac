package dev.patchwork.dynamics.kernel;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Apply;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Parameter;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.PartMemo;
import dev.patchwork.model.ParameterValues;
import dev.patchwork.model.PointModel;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoublePredicate;

/**
 * Moves the arithmetic on parameters out of the event loop. In its results a parameter is an index
 * into {@link #constants}, so the sweep points of a model share their compiled code.
 */
public final class RateSimplifier {
  private final ParameterValues values;
  private final double[] parameters;
  private final int species;
  private final Map<Expression, Integer> hoisted = new LinkedHashMap<>();
  private final Map<List<Object>, Boolean> tested = new HashMap<>();
  private final PartMemo<Expression> hoistedParts = new PartMemo<>();
  private final PartMemo<Expression> regroupedParts = new PartMemo<>();
  private final PartMemo<Boolean> signs = new PartMemo<>();
  private final PartMemo<Boolean> polynomials = new PartMemo<>();

  public RateSimplifier(PointModel pointModel) {
    values = pointModel.values();
    parameters = pointModel.parameters();
    species = pointModel.model().species().size();
  }

  /** Each binding overwrites them. */
  double[] constants() {
    Expression[] formulas = hoisted.keySet().toArray(Expression[]::new);
    double[] constants = new double[formulas.length];
    double[] live = parameters;
    Runnable update =
        () -> {
          for (int i = 0; i < formulas.length; i++) {
            constants[i] = formulas[i].evaluate(live, 0, live);
          }
        };
    update.run();
    values.follow(update);
    return constants;
  }

  /** Computes the same bits as the formula. */
  Expression hoist(Expression formula) {
    if (formula instanceof Constant || formula instanceof Slot) {
      return formula;
    }
    if (isConstant(formula)) {
      return new Parameter(hoisted.computeIfAbsent(formula, unused -> hoisted.size()));
    }
    return hoistedParts.get(formula, part -> ((Apply) part).map(this::hoist));
  }

  /**
   * Gathers each product's constants, so that r·Q/area costs one multiplication. That moves the
   * last bit, so it stops where a difference or comparison could make the last bit matter.
   */
  Expression regroup(Expression formula) {
    return regroupedParts.get(formula, this::regroupAfresh);
  }

  private Expression regroupAfresh(Expression formula) {
    if (isConstant(formula) || !(formula instanceof Apply apply)) {
      return formula;
    }
    if (apply.operator() == Operator.ADD && neverNegative(apply)) {
      return apply.map(this::regroup);
    }
    if (!isProduct(apply)) {
      return formula;
    }
    Expression[] parts = {Constant.ONE, Constant.ONE};
    gather(apply, false, parts);
    boolean safe =
        holds(
            parts[0],
            factor -> factor == 0 || (Math.abs(factor) > 1e-200 && Math.abs(factor) < 1e200));
    return safe ? times(parts[1], parts[0]) : formula;
  }

  /** Whether the formula is zero, positive or NaN in every state. */
  boolean neverNegative(Expression formula) {
    if (isConstant(formula)) {
      return holds(formula, value -> Double.compare(value, 0) >= 0);
    }
    if (formula instanceof Apply apply) {
      return (apply.operator() == Operator.ADD || isProduct(apply))
          && signs.get(apply, unused -> apply.operands().stream().allMatch(this::neverNegative));
    }
    return ((Slot) formula).index() < species;
  }

  /** Whether the formula is zero whenever a species is absent. */
  public boolean vanishesWithout(Expression formula, int absent) {
    if (!(formula instanceof Apply apply) || !isProduct(apply) || !isPolynomial(apply)) {
      return formula.equals(new Slot(absent));
    }
    return apply.operands().stream().anyMatch(operand -> vanishesWithout(operand, absent));
  }

  private boolean isPolynomial(Expression formula) {
    if (isConstant(formula)) {
      return holds(formula, Double::isFinite);
    }
    if (!(formula instanceof Apply apply)) {
      return ((Slot) formula).index() < species;
    }
    return switch (apply.operator()) {
      case ADD, SUBTRACT, MULTIPLY ->
          polynomials.get(apply, unused -> apply.operands().stream().allMatch(this::isPolynomial));
      case DIVIDE ->
          isConstant(apply.operand(1))
              && holds(apply.operand(1), divisor -> Math.abs(divisor) > 0)
              && isPolynomial(apply.operand(0));
      default -> false;
    };
  }

  /** Multiplies or divides parts[0] by the constant factors, and parts[1] by the others. */
  private void gather(Expression factor, boolean divide, Expression[] parts) {
    if (!isConstant(factor) && factor instanceof Apply apply && isProduct(apply)) {
      gather(apply.operand(0), divide, parts);
      gather(apply.operand(1), divide ^ (apply.operator() == Operator.DIVIDE), parts);
      return;
    }
    int part = isConstant(factor) ? 0 : 1;
    Expression inner = regroup(factor);
    parts[part] = divide ? Operator.DIVIDE.of(parts[part], inner) : times(parts[part], inner);
  }

  private static Expression times(Expression a, Expression b) {
    if (a.equals(Constant.ONE) || b.equals(Constant.ONE)) {
      return a.equals(Constant.ONE) ? b : a;
    }
    return Operator.MULTIPLY.of(a, b);
  }

  private static boolean isProduct(Apply apply) {
    return apply.operator() == Operator.MULTIPLY || apply.operator() == Operator.DIVIDE;
  }

  private static boolean isConstant(Expression formula) {
    return !formula.anyLeaf(Slot.class::isInstance);
  }

  /** The code that is written rests on the answer. */
  private boolean holds(Expression constant, DoublePredicate test) {
    double[] live = parameters;
    return constant instanceof Constant number
        ? test.test(number.value())
        : tested.computeIfAbsent(
            List.of(constant, test),
            unused -> values.assume(() -> test.test(constant.evaluate(live, 0, live))));
  }

  /** The species that a formula is a multiple of. Without one it is 0, unless it is undefined. */
  public static Set<Integer> factors(Expression formula, int species) {
    Set<Integer> factors = new TreeSet<>();
    if (formula instanceof Slot slot && slot.index() < species) {
      factors.add(slot.index());
    } else if (formula instanceof Apply apply
        && (isProduct(apply) || apply.operator() == Operator.ADD)) {
      factors.addAll(factors(apply.operand(0), species));
      if (apply.operator() == Operator.MULTIPLY) {
        factors.addAll(factors(apply.operand(1), species));
      } else if (apply.operator() == Operator.ADD) {
        factors.retainAll(factors(apply.operand(1), species));
      }
    }
    return factors;
  }
}
