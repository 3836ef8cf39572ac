package dev.patchwork.expression;

import dev.patchwork.random.Distribution;
import java.util.List;
import java.util.Locale;

/** Every operator and function, with how users write it and how generated Java does. */
public enum Operator {
  ADD("+", 2, "(%s + %s)"),
  SUBTRACT("-", 2, "(%s - %s)"),
  MULTIPLY("*", 2, "(%s * %s)"),
  DIVIDE("/", 2, "(%s / %s)"),
  POWER("^", 2, "StrictMath.pow(%s, %s)"),
  NEGATE("-", 1, "(- %s)"),
  LESS("<", 2, "(%s < %s ? 1.0 : 0.0)"),
  AT_MOST("<=", 2, "(%s <= %s ? 1.0 : 0.0)"),
  GREATER(">", 2, "(%s > %s ? 1.0 : 0.0)"),
  AT_LEAST(">=", 2, "(%s >= %s ? 1.0 : 0.0)"),
  EQUAL("==", 2, "(%s == %s ? 1.0 : 0.0)"),
  UNEQUAL("!=", 2, "(%s != %s ? 1.0 : 0.0)"),
  AND("&&", 2, "(%s != 0.0 && %s != 0.0 ? 1.0 : 0.0)"),
  OR("||", 2, "(%s != 0.0 || %s != 0.0 ? 1.0 : 0.0)"),
  NOT("!", 1, "(%s == 0.0 ? 1.0 : 0.0)"),
  EXP("exp", 1, "StrictMath.exp(%s)"),
  LOG("log", 1, "StrictMath.log(%s)"),
  SQRT("sqrt", 1, "Math.sqrt(%s)"),
  ABS("abs", 1, "Math.abs(%s)"),
  MIN("min", 2, "Math.min(%s, %s)"),
  MAX("max", 2, "Math.max(%s, %s)"),
  FLOOR("floor", 1, "Math.floor(%s)"),
  CEIL("ceil", 1, "Math.ceil(%s)"),
  ROUND("round", 1, "Math.floor(%s + 0.5)"),
  IF("if", 3, "(%s != 0.0 ? %s : %s)"),
  SIN("sin", 1, "StrictMath.sin(%s)"),
  COS("cos", 1, "StrictMath.cos(%s)"),
  TAN("tan", 1, "StrictMath.tan(%s)"),
  TANH("tanh", 1, "StrictMath.tanh(%s)"),
  LOG10("log10", 1, "StrictMath.log10(%s)"),
  MOD("mod", 2, "dev.patchwork.expression.Operator.mod(%s, %s)"),
  ATAN("atan", 1, "StrictMath.atan(%s)"),
  /** For generated code alone; see {@link #upperBound}. */
  UPPER_BOUND("", 3, "dev.patchwork.expression.Operator.upperBound(%s, %s, %s)"),
  // A draw is never compiled. Its last operand is the seed, Place.CHANCE.
  UNIFORM("uniform", 3, ""),
  NORMAL("normal", 3, ""),
  LOGNORMAL("lognormal", 3, ""),
  GAMMA("gamma", 3, ""),
  EXPONENTIAL("exponential", 2, ""),
  POISSON("poisson", 2, ""),
  BINOMIAL("binomial", 3, "");

  private final String symbol;
  private final int arity;
  private final String java;

  Operator(String symbol, int arity, String java) {
    this.symbol = symbol;
    this.arity = arity;
    this.java = java;
  }

  public String symbol() {
    return symbol;
  }

  public int arity() {
    return arity;
  }

  /** Whether it is written {@code name(operands)}. */
  public boolean isFunction() {
    return !symbol.isEmpty() && Character.isLetter(symbol.charAt(0));
  }

  public boolean isDraw() {
    return compareTo(UNIFORM) >= 0;
  }

  /** Whether it gives only 0 or 1. */
  public boolean isCondition() {
    return compareTo(LESS) >= 0 && compareTo(NOT) <= 0;
  }

  /** The greatest of a, b and 0, or NaN if a or b is under a floor. */
  public static double upperBound(double a, double b, double floor) {
    if (!(a >= floor && b >= floor)) {
      return Double.NaN;
    }
    double greater = a > b ? a : b;
    return greater < 0 ? 0 : greater;
  }

  public Expression of(Expression... operands) {
    return new Expression.Apply(this, List.of(operands));
  }

  String java(List<String> operands) {
    return String.format(Locale.ROOT, java, operands.toArray());
  }

  /** The remainder with the divisor's sign, as in R and Python. */
  public static double mod(double a, double b) {
    double remainder = a % b;
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder + 0.0;
  }

  public double compute(double a, double b, double c) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> StrictMath.pow(a, b);
      case NEGATE -> -a;
      case LESS -> a < b ? 1 : 0;
      case AT_MOST -> a <= b ? 1 : 0;
      case GREATER -> a > b ? 1 : 0;
      case AT_LEAST -> a >= b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case UNEQUAL -> a != b ? 1 : 0;
      case AND -> a != 0 && b != 0 ? 1 : 0;
      case OR -> a != 0 || b != 0 ? 1 : 0;
      case NOT -> a == 0 ? 1 : 0;
      case EXP -> StrictMath.exp(a);
      case LOG -> StrictMath.log(a);
      case SQRT -> Math.sqrt(a);
      case ABS -> Math.abs(a);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      case ROUND -> Math.floor(a + 0.5);
      case IF -> a != 0 ? b : c;
      case SIN -> StrictMath.sin(a);
      case COS -> StrictMath.cos(a);
      case TAN -> StrictMath.tan(a);
      case TANH -> StrictMath.tanh(a);
      case LOG10 -> StrictMath.log10(a);
      case MOD -> mod(a, b);
      case ATAN -> StrictMath.atan(a);
      case UPPER_BOUND -> upperBound(a, b, c);
      case EXPONENTIAL, POISSON -> Distribution.valueOf(name()).draw(a, 0, b);
      case UNIFORM, NORMAL, LOGNORMAL, GAMMA, BINOMIAL ->
          Distribution.valueOf(name()).draw(a, b, c);
    };
  }

  public boolean isComparison() {
    return this == LESS
        || this == AT_MOST
        || this == GREATER
        || this == AT_LEAST
        || this == EQUAL
        || this == UNEQUAL;
  }
}
