package dev.patchwork.expression;

import java.util.IdentityHashMap;
import java.util.StringJoiner;
import java.util.function.Function;

/** Writes a formula with the fewest parentheses that read back as the same tree. */
public final class FormulaPrinter {
  private FormulaPrinter() {}

  /** The formula as users write it; {@code leafNames} spells slots, parameters and places. */
  public static String text(Expression formula, Function<Expression, String> leafNames) {
    return text(formula, leafNames, new IdentityHashMap<>());
  }

  /** With a name in place of each of these very parts. */
  public static String text(
      Expression formula,
      Function<Expression, String> leafNames,
      IdentityHashMap<Expression, String> named) {
    if (named.containsKey(formula)) {
      return named.get(formula);
    }
    if (formula instanceof Expression.Constant constant) {
      return NumberText.exact(constant.value());
    }
    if (!(formula instanceof Expression.Apply apply)) {
      return leafNames.apply(formula);
    }
    Operator operator = apply.operator();
    if (operator.isFunction()) {
      StringJoiner call = new StringJoiner(", ", operator.symbol() + "(", ")");
      for (Expression operand :
          apply.operands().subList(0, operator.arity() - (operator.isDraw() ? 1 : 0))) {
        call.add(text(operand, leafNames, named));
      }
      return call.toString();
    }
    int level = Precedence.of(operator);
    if (operator.arity() == 1) {
      return operator.symbol() + operand(apply.operand(0), level, leafNames, named);
    }
    boolean power = level == Precedence.POWER;
    boolean groupsLeft = !power && level != Precedence.COMPARISON;
    return operand(apply.operand(0), groupsLeft ? level : level + 1, leafNames, named)
        + (power ? "^" : " " + operator.symbol() + " ")
        + operand(apply.operand(1), power ? Precedence.UNARY : level + 1, leafNames, named);
  }

  private static String operand(
      Expression operand,
      int weakest,
      Function<Expression, String> leafNames,
      IdentityHashMap<Expression, String> named) {
    String text = text(operand, leafNames, named);
    return !named.containsKey(operand) && level(operand) < weakest ? "(" + text + ")" : text;
  }

  private static int level(Expression formula) {
    if (formula instanceof Expression.Apply apply) {
      // Without brackets, R's readers would take !a > b for !(a > b).
      return apply.operator() == Operator.NOT
          ? Precedence.COMPARISON
          : Precedence.of(apply.operator());
    }
    boolean signed = formula instanceof Expression.Constant constant && constant.value() < 0;
    return signed ? Precedence.UNARY : Precedence.ATOM;
  }
}
