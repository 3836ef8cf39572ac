package dev.patchwork.scenario.sbml;

import static dev.patchwork.expression.Expression.Constant.ZERO;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Apply;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A kinetic law as the difference of two terms, either of which may be the constant 0. Neither is
 * negative while counts and parameters are not; a run stops if one is.
 */
public record NetRate(Expression forward, Expression backward) {

  /** Empty if the law has no such form. */
  public static Optional<NetRate> of(Expression law) {
    return of(law, List.of());
  }

  /** Whether a term is zero where a species is absent, and all else has some ordinary value. */
  public static boolean needs(Expression term, int species) {
    Expression absent = new Expression.Slot(species);
    return !(Math.abs(term.evaluate(leaf -> leaf.equals(absent) ? 0 : Math.PI)) > 0);
  }

  /** For a formula that is one of these factors of a product. */
  private static Optional<NetRate> of(Expression law, List<Expression> factors) {
    if (law instanceof Constant constant && constant.value() < 0) {
      return Optional.of(new NetRate(ZERO, new Constant(-constant.value())));
    }
    Optional<NetRate> whole = Optional.of(new NetRate(law, ZERO));
    if (!(law instanceof Apply apply) || isFalling(apply, factors) || isCoefficient(apply)) {
      return whole;
    }
    List<Expression> own = new ArrayList<>(isProduct(apply) ? factors : List.of());
    if (isProduct(apply) && own.isEmpty()) {
      gather(apply, own);
    }
    List<Optional<NetRate>> parts = apply.operands().stream().map(f -> of(f, own)).toList();
    List<Boolean> positive =
        parts.stream().map(part -> part.filter(p -> p.backward.equals(ZERO)).isPresent()).toList();
    Optional<NetRate> first = parts.get(0);
    Optional<NetRate> last = parts.get(parts.size() - 1);
    Optional<NetRate> unlessSigned = positive.contains(false) ? Optional.empty() : whole;
    return switch (apply.operator()) {
      case ADD -> first.flatMap(a -> last.map(a::plus));
      case SUBTRACT -> first.flatMap(a -> last.map(b -> a.plus(b.reversed())));
      case NEGATE -> first.map(NetRate::reversed);
      case MULTIPLY, DIVIDE -> first.flatMap(a -> last.flatMap(b -> a.scaled(apply.operator(), b)));
      case IF -> parts.get(1).flatMap(a -> last.map(b -> a.unless(apply.operand(0), b)));
      case POWER ->
          positive.get(0) || (apply.operand(1) instanceof Constant n && n.value() % 2 == 0)
              ? whole
              : first.filter(unused -> apply.operand(1).equals(Constant.ONE));
      case MAX -> positive.contains(true) ? whole : Optional.empty();
      case MIN, FLOOR, CEIL, ROUND, LOG -> unlessSigned;
      default -> whole;
    };
  }

  private static boolean isProduct(Apply apply) {
    return apply.operator() == Operator.MULTIPLY || apply.operator() == Operator.DIVIDE;
  }

  /** Arithmetic on parameters, such as 1 − p, says nothing about direction. */
  private static boolean isCoefficient(Apply apply) {
    return !isProduct(apply)
        && apply.operator() != Operator.NEGATE
        && !apply.anyLeaf(Expression.Slot.class::isInstance);
  }

  private static void gather(Expression product, List<Expression> factors) {
    if (product instanceof Apply apply && isProduct(apply)) {
      gather(apply.operand(0), factors);
      if (apply.operator() == Operator.MULTIPLY) {
        gather(apply.operand(1), factors);
      }
    } else {
      factors.add(product);
    }
  }

  /** Whether it is the last factor of X·(X − 1)···(X − k), which no whole X makes negative. */
  private static boolean isFalling(Apply factor, List<Expression> factors) {
    Expression count = factor.operand(0);
    return factor.operator() == Operator.SUBTRACT
        && count instanceof Expression.Slot
        && factors.contains(count)
        && factor.operand(1) instanceof Constant k
        && k.value() == Math.rint(k.value())
        && IntStream.range(1, (int) k.value())
            .allMatch(i -> factors.contains(Operator.SUBTRACT.of(count, new Constant(i))));
  }

  private NetRate reversed() {
    return new NetRate(backward, forward);
  }

  private NetRate plus(NetRate other) {
    return new NetRate(sum(forward, other.forward), sum(backward, other.backward));
  }

  private static Expression sum(Expression a, Expression b) {
    return a.equals(ZERO) ? b : b.equals(ZERO) ? a : Operator.ADD.of(a, b);
  }

  /** A product or ratio, unless both sides are differences or the divisor is one. */
  private Optional<NetRate> scaled(Operator operator, NetRate other) {
    if (other.backward.equals(ZERO) || other.forward.equals(ZERO)) {
      boolean flips = !other.backward.equals(ZERO);
      Expression by = flips ? other.backward : other.forward;
      NetRate scaled =
          new NetRate(
              forward.equals(ZERO) ? ZERO : operator.of(forward, by),
              backward.equals(ZERO) ? ZERO : operator.of(backward, by));
      return Optional.of(flips ? scaled.reversed() : scaled);
    }
    boolean oneWay = forward.equals(ZERO) || backward.equals(ZERO);
    return oneWay && operator == Operator.MULTIPLY
        ? other.scaled(operator, this)
        : Optional.empty();
  }

  /** This where the condition holds, and the other elsewhere. */
  private NetRate unless(Expression condition, NetRate other) {
    return new NetRate(
        either(condition, forward, other.forward), either(condition, backward, other.backward));
  }

  private static Expression either(Expression condition, Expression a, Expression b) {
    return a.equals(ZERO) && b.equals(ZERO) ? ZERO : Operator.IF.of(condition, a, b);
  }
}
