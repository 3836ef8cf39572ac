package dev.patchwork.scenario.sbml;

import static dev.patchwork.expression.Operator.ABS;
import static dev.patchwork.expression.Operator.ADD;
import static dev.patchwork.expression.Operator.ATAN;
import static dev.patchwork.expression.Operator.COS;
import static dev.patchwork.expression.Operator.DIVIDE;
import static dev.patchwork.expression.Operator.EXP;
import static dev.patchwork.expression.Operator.IF;
import static dev.patchwork.expression.Operator.LESS;
import static dev.patchwork.expression.Operator.LOG;
import static dev.patchwork.expression.Operator.MULTIPLY;
import static dev.patchwork.expression.Operator.NEGATE;
import static dev.patchwork.expression.Operator.POWER;
import static dev.patchwork.expression.Operator.SIN;
import static dev.patchwork.expression.Operator.SQRT;
import static dev.patchwork.expression.Operator.SUBTRACT;
import static dev.patchwork.expression.Operator.TAN;
import static dev.patchwork.expression.Operator.TANH;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import org.jspecify.annotations.Nullable;
import org.sbml.jsbml.ASTNode;

/** MathML's circular and hyperbolic functions and their inverses, in terms of Patchwork's. */
final class Trigonometry {
  private static final Constant TWO = new Constant(2);

  private Trigonometry() {}

  /** Null for any other function. */
  static @Nullable Expression apply(ASTNode.Type type, Expression x) {
    return switch (type) {
      case FUNCTION_SIN -> SIN.of(x);
      case FUNCTION_COS -> COS.of(x);
      case FUNCTION_TAN -> TAN.of(x);
      case FUNCTION_CSC -> inverse(SIN.of(x));
      case FUNCTION_SEC -> inverse(COS.of(x));
      case FUNCTION_COT -> inverse(TAN.of(x));
      case FUNCTION_SINH -> sinh(x);
      case FUNCTION_COSH -> cosh(x);
      case FUNCTION_TANH -> TANH.of(x);
      case FUNCTION_CSCH -> inverse(sinh(x));
      case FUNCTION_SECH -> inverse(cosh(x));
      case FUNCTION_COTH -> inverse(TANH.of(x));
      case FUNCTION_ARCSIN -> arcsin(x);
      case FUNCTION_ARCCOS -> arccos(x);
      case FUNCTION_ARCTAN -> ATAN.of(x);
      case FUNCTION_ARCCSC -> arcsin(inverse(x));
      case FUNCTION_ARCSEC -> arccos(inverse(x));
      case FUNCTION_ARCCOT -> ATAN.of(inverse(x));
      case FUNCTION_ARCSINH -> arcsinh(x);
      case FUNCTION_ARCCOSH -> arccosh(x);
      case FUNCTION_ARCTANH -> arctanh(x);
      case FUNCTION_ARCCSCH -> arcsinh(inverse(x));
      case FUNCTION_ARCSECH -> arccosh(inverse(x));
      case FUNCTION_ARCCOTH -> arctanh(inverse(x));
      default -> null;
    };
  }

  private static Expression inverse(Expression x) {
    return DIVIDE.of(Constant.ONE, x);
  }

  private static Expression cosh(Expression x) {
    return DIVIDE.of(ADD.of(EXP.of(x), EXP.of(NEGATE.of(x))), TWO);
  }

  /** A difference of exponentials would lose the digits of a small x. */
  private static Expression sinh(Expression x) {
    return MULTIPLY.of(TANH.of(x), cosh(x));
  }

  /** 2 atan(x / (1 + √(1 − x²))), which holds at ±1 too. */
  private static Expression arcsin(Expression x) {
    Expression root = SQRT.of(SUBTRACT.of(Constant.ONE, POWER.of(x, TWO)));
    return MULTIPLY.of(TWO, ATAN.of(DIVIDE.of(x, ADD.of(Constant.ONE, root))));
  }

  private static Expression arccos(Expression x) {
    return SUBTRACT.of(new Constant(Math.PI / 2), arcsin(x));
  }

  private static Expression arcsinh(Expression x) {
    Expression size = LOG.of(ADD.of(ABS.of(x), SQRT.of(ADD.of(POWER.of(x, TWO), Constant.ONE))));
    return small(x, IF.of(LESS.of(x, Constant.ZERO), NEGATE.of(size), size));
  }

  private static Expression arccosh(Expression x) {
    return LOG.of(ADD.of(x, SQRT.of(SUBTRACT.of(POWER.of(x, TWO), Constant.ONE))));
  }

  private static Expression arctanh(Expression x) {
    return small(
        x,
        DIVIDE.of(LOG.of(DIVIDE.of(ADD.of(Constant.ONE, x), SUBTRACT.of(Constant.ONE, x))), TWO));
  }

  /** For a function that is x + O(x³), where a logarithm near 1 would lose digits. */
  private static Expression small(Expression x, Expression otherwise) {
    return IF.of(LESS.of(ABS.of(x), new Constant(1e-5)), x, otherwise);
  }
}
