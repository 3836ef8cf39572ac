package dev.patchwork.scenario.sbml;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.SyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sbml.jsbml.ASTNode;

/** MathML's operators in terms of Patchwork's. */
final class MathMl {
  private static final int LARGEST_FACTORIAL = 170;
  private static final Constant TWO = new Constant(2);

  private MathMl() {}

  static Expression apply(ASTNode.Type type, List<Expression> of) throws SyntaxException {
    return switch (type) {
      case CONSTANT_TRUE -> Constant.ONE;
      case CONSTANT_FALSE -> Constant.ZERO;
      case CONSTANT_PI -> new Constant(Math.PI);
      case CONSTANT_E -> new Constant(Math.E);
      case PLUS -> FormulaParser.sum(of);
      case TIMES -> fold(Operator.MULTIPLY, of, Constant.ONE);
      case MINUS -> exactly(of.size() == 1 ? Operator.NEGATE : Operator.SUBTRACT, of);
      case DIVIDE -> exactly(Operator.DIVIDE, of);
      case POWER, FUNCTION_POWER -> exactly(Operator.POWER, of);
      case FUNCTION_ABS -> exactly(Operator.ABS, of);
      case FUNCTION_EXP -> exactly(Operator.EXP, of);
      case FUNCTION_LN -> exactly(Operator.LOG, of);
      case FUNCTION_FLOOR -> exactly(Operator.FLOOR, of);
      case FUNCTION_CEILING -> exactly(Operator.CEIL, of);
      case FUNCTION_MIN -> of.size() < 2 ? only(of) : fold(Operator.MIN, of, Constant.ZERO);
      case FUNCTION_MAX -> of.size() < 2 ? only(of) : fold(Operator.MAX, of, Constant.ZERO);
      case FUNCTION_ROOT -> root(of);
      case FUNCTION_LOG -> logarithm(of);
      case FUNCTION_FACTORIAL -> factorial(only(of));
      case FUNCTION_QUOTIENT -> quotient(of);
      case FUNCTION_REM -> remainder(quotient(of), of);
      case FUNCTION_PIECEWISE -> piecewise(of);
      case RELATIONAL_EQ -> chain(Operator.EQUAL, of);
      case RELATIONAL_NEQ -> exactly(Operator.UNEQUAL, of);
      case RELATIONAL_LT -> chain(Operator.LESS, of);
      case RELATIONAL_LEQ -> chain(Operator.AT_MOST, of);
      case RELATIONAL_GT -> chain(Operator.GREATER, of);
      case RELATIONAL_GEQ -> chain(Operator.AT_LEAST, of);
      case LOGICAL_AND -> fold(Operator.AND, of.size() == 1 ? truths(of) : of, Constant.ONE);
      case LOGICAL_OR -> fold(Operator.OR, of.size() == 1 ? truths(of) : of, Constant.ZERO);
      case LOGICAL_NOT -> exactly(Operator.NOT, of);
      case LOGICAL_XOR -> fold(Operator.UNEQUAL, truths(of), Constant.ZERO);
      case LOGICAL_IMPLIES -> exactly(Operator.AT_MOST, truths(of));
      default -> {
        Expression function = Trigonometry.apply(type, only(of));
        if (function == null) {
          throw new SyntaxException(
              type.name().toLowerCase(Locale.ROOT) + " is not supported here");
        }
        yield function;
      }
    };
  }

  private static Expression exactly(Operator operator, List<Expression> of) throws SyntaxException {
    if (of.size() != operator.arity()) {
      throw new SyntaxException(operator.symbol() + " cannot take " + of.size() + " operands");
    }
    return new Expression.Apply(operator, of);
  }

  private static Expression only(List<Expression> of) throws SyntaxException {
    if (of.size() != 1) {
      throw new SyntaxException("a function of one operand has " + of.size());
    }
    return of.get(0);
  }

  private static Expression fold(Operator operator, List<Expression> of, Expression empty) {
    return of.stream().reduce((a, b) -> operator.of(a, b)).orElse(empty);
  }

  private static List<Expression> truths(List<Expression> of) {
    return of.stream().map(operand -> Operator.UNEQUAL.of(operand, Constant.ZERO)).toList();
  }

  private static Expression chain(Operator comparison, List<Expression> of) throws SyntaxException {
    List<Expression> pairs = new ArrayList<>();
    for (int i = 1; i < of.size(); i++) {
      pairs.add(comparison.of(of.get(i - 1), of.get(i)));
    }
    return pairs.isEmpty() ? exactly(comparison, of) : fold(Operator.AND, pairs, Constant.ONE);
  }

  /** With two operands, the first is the degree. */
  private static Expression root(List<Expression> of) throws SyntaxException {
    if (of.size() != 2) {
      return exactly(Operator.SQRT, of);
    }
    Expression degree = of.get(0);
    Expression radicand = of.get(1);
    if (degree.equals(TWO)) {
      return Operator.SQRT.of(radicand);
    }
    if (degree instanceof Constant constant && Math.abs(constant.value() % 2) != 1) {
      return positiveRoot(degree, radicand);
    }
    // An odd root has the sign of its radicand.
    Expression negative = Operator.LESS.of(radicand, Constant.ZERO);
    if (!(degree instanceof Constant)) {
      Expression sign = Operator.POWER.of(new Constant(-1), degree);
      Expression odd = Operator.LESS.of(sign, Constant.ZERO);
      return Operator.IF.of(
          Operator.AND.of(negative, odd),
          oddRoot(degree, radicand),
          positiveRoot(degree, radicand));
    }
    return oddRoot(degree, radicand);
  }

  private static Expression oddRoot(Expression degree, Expression radicand) {
    Expression size = Operator.ABS.of(radicand);
    Expression sign =
        Operator.IF.of(
            Operator.LESS.of(radicand, Constant.ZERO),
            Operator.DIVIDE.of(radicand, size),
            Constant.ONE);
    return Operator.MULTIPLY.of(sign, positiveRoot(degree, size));
  }

  /** 1000^(1/3) is just under 10, since 1/3 is rounded. */
  private static Expression positiveRoot(Expression degree, Expression radicand) {
    Expression root = Operator.POWER.of(radicand, Operator.DIVIDE.of(Constant.ONE, degree));
    Expression whole = Operator.ROUND.of(root);
    return Operator.IF.of(gives(whole, degree, radicand), whole, root);
  }

  /** Whether base^exponent is this value, but for the last bit. */
  private static Expression gives(Expression base, Expression exponent, Expression value) {
    Expression ratio = Operator.DIVIDE.of(Operator.POWER.of(base, exponent), value);
    return Operator.AT_MOST.of(
        Operator.ABS.of(Operator.SUBTRACT.of(ratio, Constant.ONE)), new Constant(Math.ulp(1.0)));
  }

  /** With two operands, the first is the base. ln 1000 / ln 10 alone is just under 3. */
  private static Expression logarithm(List<Expression> of) throws SyntaxException {
    Expression base = of.size() == 2 ? of.get(0) : new Constant(10);
    Expression argument = of.size() == 2 ? of.get(1) : only(of);
    Expression ratio = Operator.DIVIDE.of(Operator.LOG.of(argument), Operator.LOG.of(base));
    Expression whole = Operator.ROUND.of(ratio);
    return Operator.IF.of(gives(base, whole, argument), whole, ratio);
  }

  private static Expression factorial(Expression of) throws SyntaxException {
    double n = of instanceof Constant constant ? constant.value() : -1;
    if (n < 0 || n > LARGEST_FACTORIAL || n != Math.rint(n)) {
      throw new SyntaxException("factorial is supported only for a whole number from 0 to 170");
    }
    return new Constant(
        IntStream.rangeClosed(1, (int) n).asDoubleStream().reduce(1, (a, b) -> a * b));
  }

  /** Rounded towards zero. */
  private static Expression quotient(List<Expression> of) throws SyntaxException {
    Expression ratio = exactly(Operator.DIVIDE, of);
    return Operator.IF.of(
        Operator.LESS.of(ratio, Constant.ZERO), Operator.CEIL.of(ratio), Operator.FLOOR.of(ratio));
  }

  private static Expression remainder(Expression quotient, List<Expression> of) {
    return Operator.SUBTRACT.of(of.get(0), Operator.MULTIPLY.of(of.get(1), quotient));
  }

  /** Value, condition, value, condition, and so on. Without a last value the rest is undefined. */
  private static Expression piecewise(List<Expression> of) {
    Expression result =
        of.size() % 2 == 1
            ? of.get(of.size() - 1)
            : Operator.DIVIDE.of(Constant.ZERO, Constant.ZERO);
    for (int piece = of.size() / 2 - 1; piece >= 0; piece--) {
      result = Operator.IF.of(of.get(2 * piece + 1), of.get(2 * piece), result);
    }
    return result;
  }
}
