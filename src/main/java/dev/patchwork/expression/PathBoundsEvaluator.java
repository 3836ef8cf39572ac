package dev.patchwork.expression;

import static dev.patchwork.expression.PathBounds.RESOLUTION;
import static dev.patchwork.expression.PathBounds.largest;

import java.util.function.IntFunction;
import java.util.stream.DoubleStream;

/**
 * Evaluates a formula along a stretch of a path. The result is rough unless every comparison keeps
 * its side, no exponent changes by more than 1, and no divisor or base by more than a factor of 2.
 */
public final class PathBoundsEvaluator {
  private static final double ANY = Double.POSITIVE_INFINITY;
  private static final PathBounds ZERO = PathBounds.constant(0);

  private PathBoundsEvaluator() {}

  /** The formula with each part that reads no slot worked out, as {@link #of} needs it. */
  public static Expression folded(Expression formula, double[] parameters) {
    if (!formula.anyLeaf(Expression.Slot.class::isInstance)) {
      return new Expression.Constant(formula.evaluate(parameters, 0, parameters));
    }
    return formula instanceof Expression.Apply apply
        ? new Expression.Apply(
            apply.operator(), apply.operands().stream().map(f -> folded(f, parameters)).toList())
        : formula;
  }

  /** For a formula in slots and numbers. */
  public static PathBounds of(Expression formula, IntFunction<PathBounds> slots) {
    if (formula instanceof Expression.Slot slot) {
      return slots.apply(slot.index());
    }
    if (!(formula instanceof Expression.Apply apply)) {
      return PathBounds.constant(((Expression.Constant) formula).value());
    }
    PathBounds a = of(apply.operand(0), slots);
    if (apply.operator() != Operator.IF) {
      boolean binary = apply.operator().arity() == 2;
      return apply(apply.operator(), a, binary ? of(apply.operand(1), slots) : ZERO);
    }
    return a.keepsSign()
        ? of(apply.operand(a.first() != 0 ? 1 : 2), slots)
        : either(a, of(apply.operand(1), slots), of(apply.operand(2), slots));
  }

  private static PathBounds apply(Operator operator, PathBounds a, PathBounds b) {
    double[] values = new double[3];
    for (int i = 0; i < values.length; i++) {
      values[i] = operator.compute(a.values()[i], b.values()[i], 0);
    }
    boolean numeric = operator.isFunction() || operator == Operator.POWER;
    if (numeric && (isUnknown(a) || isUnknown(b))) {
      return abrupt(-ANY, ANY, values, false);
    }
    return switch (operator) {
      case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL ->
          compare(operator, apply(Operator.SUBTRACT, a, b), values);
      case NOT -> compare(Operator.EQUAL, a, values);
      case AND, OR -> connect(operator, a, b, values);
      case MIN, MAX -> extreme(operator, a, b, values);
      case ABS -> extreme(Operator.MAX, a, apply(Operator.NEGATE, a, ZERO), values);
      case FLOOR, CEIL, ROUND -> whole(operator, a, values);
      default -> arithmetic(operator, a, b, values);
    };
  }

  /** Whether it may be undefined somewhere, which no function of it may then forget. */
  private static boolean isUnknown(PathBounds a) {
    return a.low() == -ANY && a.high() == ANY;
  }

  private static PathBounds arithmetic(
      Operator operator, PathBounds a, PathBounds b, double[] values) {
    boolean product = operator == Operator.MULTIPLY || operator == Operator.DIVIDE;
    if (product && (isZero(a) || (operator == Operator.MULTIPLY && isZero(b)))) {
      return a.isConstant() && b.isConstant() ? PathBounds.constant(values[2]) : ZERO;
    }
    if (isNotFinite(a) || isNotFinite(b) || (product && isZero(b))) {
      // Infinity takes the sign of what it is multiplied by.
      boolean same =
          Double.compare(values[0] + 0.0, values[2] + 0.0) == 0
              && (!product
                  || Double.isNaN(a.low())
                  || Double.isNaN(b.low())
                  || (a.keepsSign() && b.keepsSign()));
      return same
          ? PathBounds.constant(values[2])
          : abrupt(-ANY, ANY, values, a.isNarrow() && b.isNarrow());
    }
    return switch (operator) {
      case ADD -> a.plus(1, b);
      case SUBTRACT -> a.plus(-1, b);
      case NEGATE -> ZERO.plus(-1, a);
      case MULTIPLY -> a.times(b, values);
      case DIVIDE -> a.times(reciprocal(b), values);
      case EXP -> exponential(a, values);
      case LOG -> logarithm(a, values);
      case SQRT -> power(a, 0.5, values);
      case POWER -> power(a, b, values);
      case SIN, COS, TANH, ATAN -> smooth(operator, a, values);
      case TAN ->
          apply(Operator.SIN, a, ZERO).times(reciprocal(apply(Operator.COS, a, ZERO)), values);
      case LOG10 ->
          withValues(
              apply(
                  Operator.DIVIDE,
                  apply(Operator.LOG, a, ZERO),
                  PathBounds.constant(StrictMath.log(10))),
              values);
      case MOD -> remainder(a, b, values);
      default -> throw new IllegalArgumentException(operator + " is no arithmetic");
    };
  }

  /** Not a difference that has cancelled, whose size still matters. */
  private static boolean isZero(PathBounds a) {
    return a.isConstant() && a.first() == 0 && a.size() == 0;
  }

  private static boolean isNotFinite(PathBounds a) {
    return a.isConstant() && !Double.isFinite(a.first());
  }

  /**
   * A change that samples cannot follow. Where its cause is narrow, no shorter stretch would place
   * it better, so it counts as rounding error of that size.
   */
  private static PathBounds abrupt(double low, double high, double[] values, boolean narrow) {
    double size = largest(values);
    if (!narrow) {
      return PathBounds.between(low, high, values, size, true);
    }
    if (low == high || (!Double.isFinite(high - low) && size == 0)) {
      return PathBounds.constant(values[0]);
    }
    double from = Double.isFinite(high - low) ? low : -size;
    double to = Double.isFinite(high - low) ? high : size;
    return PathBounds.between(
        from, to, values, Math.max(size, 2 * (to - from) / RESOLUTION), false);
  }

  private static PathBounds compare(Operator operator, PathBounds gap, double[] values) {
    boolean ordering = operator != Operator.EQUAL && operator != Operator.UNEQUAL;
    boolean decided =
        ordering && operator.compute(gap.low(), 0, 0) == operator.compute(gap.high(), 0, 0);
    return decided || gap.keepsSign()
        ? PathBounds.constant(values[0])
        : abrupt(0, 1, values, gap.isNarrow());
  }

  private static PathBounds connect(
      Operator operator, PathBounds a, PathBounds b, double[] values) {
    boolean deciding = operator == Operator.OR;
    boolean decided =
        (a.keepsSign() && (b.keepsSign() || (a.first() != 0) == deciding))
            || (b.keepsSign() && (b.first() != 0) == deciding);
    return decided
        ? PathBounds.constant(values[0])
        : abrupt(0, 1, values, (a.keepsSign() || a.isNarrow()) && (b.keepsSign() || b.isNarrow()));
  }

  private static PathBounds either(PathBounds condition, PathBounds a, PathBounds b) {
    double[] values = new double[3];
    double jump = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = (condition.values()[i] != 0 ? a : b).values()[i];
      jump = largest(jump, a.values()[i] - b.values()[i]);
    }
    double low = Math.min(a.low(), b.low());
    double high = Math.max(a.high(), b.high());
    boolean narrow = condition.isNarrow() && !a.rough() && !b.rough();
    return narrow && Double.isFinite(high - low)
        ? PathBounds.between(
            low, high, values, largest(a.size(), b.size(), 2 * jump / RESOLUTION), false)
        : abrupt(low, high, values, narrow);
  }

  private static PathBounds extreme(
      Operator operator, PathBounds a, PathBounds b, double[] values) {
    PathBounds gap = apply(Operator.SUBTRACT, a, b);
    if (gap.isConstant() && Double.isNaN(gap.first())) {
      return PathBounds.constant(values[0]);
    }
    if (gap.low() >= 0 || gap.high() <= 0 || gap.keepsSign()) {
      boolean above = gap.low() >= 0 || (gap.high() > 0 && gap.first() > 0);
      return above == (operator == Operator.MAX) ? a : b;
    }
    return PathBounds.between(
        operator.compute(a.low(), b.low(), 0),
        operator.compute(a.high(), b.high(), 0),
        values,
        a.size() + b.size(),
        !gap.isNarrow());
  }

  private static PathBounds whole(Operator operator, PathBounds a, double[] values) {
    double low = operator.compute(a.low(), 0, 0);
    double high = operator.compute(a.high(), 0, 0);
    if (!(low < high)) {
      return PathBounds.constant(values[0]);
    }
    double edge = operator == Operator.FLOOR ? high : operator == Operator.CEIL ? low : low + 0.5;
    PathBounds gap = a.plus(-1, PathBounds.constant(edge));
    if (high - low == 1 && gap.keepsSign()) {
      return PathBounds.constant(values[0]);
    }
    if (gap.isNarrow()) {
      return abrupt(low, high, values, true);
    }
    return PathBounds.of(a.points(), a.radius() + 1, low, high, values, largest(values), true);
  }

  private static PathBounds exponential(PathBounds a, double[] values) {
    double low = StrictMath.exp(a.low());
    double high = StrictMath.exp(a.high());
    if (!(low < high) && !(low > 0 && low < ANY)) {
      return PathBounds.constant(values[0]);
    }
    return a.high() - a.low() <= 1
        ? a.through(low, high, low, high, values)
        : abrupt(low, high, values, a.isNarrow());
  }

  private static PathBounds remainder(PathBounds a, PathBounds b, double[] values) {
    if (b.low() <= 0 && b.high() >= 0) {
      return b.isConstant()
          ? PathBounds.constant(Double.NaN)
          : abrupt(-ANY, ANY, values, b.isNarrow());
    }
    PathBounds whole = apply(Operator.FLOOR, apply(Operator.DIVIDE, a, b), ZERO);
    if (!whole.isConstant() && !b.isConstant()) {
      return abrupt(
          Math.min(0, b.low()), Math.max(0, b.high()), values, a.isNarrow() && b.isNarrow());
    }
    return withValues(a.plus(-1, apply(Operator.MULTIPLY, b, whole)), values);
  }

  /** The same quantity by another formula, which may have rounded differently. */
  private static PathBounds withValues(PathBounds a, double[] values) {
    return a.isConstant()
        ? PathBounds.constant(values[0])
        : PathBounds.of(a.points(), a.radius(), a.low(), a.high(), values, a.size(), a.rough());
  }

  /** A function whose second derivative is at most 1 in size lies near its tangent. */
  private static PathBounds smooth(Operator operator, PathBounds a, double[] values) {
    Interval range = new Interval();
    range.apply(operator, a.low(), a.high(), 0, 0);
    double half = a.high() / 2 - a.low() / 2;
    if (!(half <= 0.5)) {
      return Double.isNaN(range.low())
          ? abrupt(-1, 1, values, a.isNarrow())
          : abrupt(range.low(), range.high(), values, a.isNarrow());
    }
    double centre = a.low() + half;
    double value = operator.compute(centre, 0, 0);
    double slope =
        switch (operator) {
          case SIN -> StrictMath.cos(centre);
          case COS -> -StrictMath.sin(centre);
          case ATAN -> 1 / (1 + centre * centre);
          default -> 1 - value * value;
        };
    double[] points =
        DoubleStream.of(a.points()).map(point -> value + slope * (point - centre)).toArray();
    double size = Math.max(Math.abs(value), Math.abs(slope) * a.size());
    return PathBounds.of(
        points,
        Math.abs(slope) * a.radius() + half * half / 2,
        range.low(),
        range.high(),
        values,
        size,
        a.rough());
  }

  private static PathBounds logarithm(PathBounds a, double[] values) {
    if (a.high() < 0) {
      return PathBounds.constant(Double.NaN);
    }
    double low = StrictMath.log(a.low());
    double high = a.low() < 0 ? ANY : StrictMath.log(a.high());
    return changesLittle(a, 1)
        ? a.through(low, high, 1 / a.low(), 1 / a.high(), values)
        : abrupt(low, high, values, a.isNarrow());
  }

  private static PathBounds reciprocal(PathBounds a) {
    double[] values = {1 / a.values()[0], 1 / a.values()[1], 1 / a.values()[2]};
    double atLow = 1 / a.low();
    double atHigh = 1 / a.high();
    if (changesLittle(a, 1)) {
      return a.through(atLow, atHigh, -atLow * atLow, -atHigh * atHigh, values);
    }
    boolean pole = a.low() <= 0 && a.high() >= 0;
    return abrupt(pole ? -ANY : atHigh, pole ? ANY : atLow, values, a.isNarrow());
  }

  private static PathBounds power(PathBounds a, PathBounds b, double[] values) {
    if (b.isConstant()) {
      return power(a, b.first(), values);
    }
    return a.low() < 0
        ? abrupt(-ANY, ANY, values, b.isNarrow())
        : exponential(apply(Operator.MULTIPLY, b, apply(Operator.LOG, a, ZERO)), values);
  }

  private static PathBounds power(PathBounds a, double exponent, double[] values) {
    if (exponent == 1 || exponent == 2) {
      return exponent == 1 ? a : a.squared(values);
    }
    if (exponent == 0 || (a.high() < 0 && exponent != Math.rint(exponent))) {
      return PathBounds.constant(values[0]);
    }
    double atLow = StrictMath.pow(a.low(), exponent);
    double atHigh = StrictMath.pow(a.high(), exponent);
    if (changesLittle(a, exponent)) {
      return a.through(
          atLow, atHigh, exponent * atLow / a.low(), exponent * atHigh / a.high(), values);
    }
    double low = Math.min(atLow, atHigh);
    double high = Math.max(atLow, atHigh);
    if (a.low() <= 0 && a.high() >= 0) {
      low = exponent > 0 ? Math.min(0, low) : -ANY;
      high = exponent > 0 ? Math.max(0, high) : ANY;
    }
    return abrupt(low, high, values, a.isNarrow());
  }

  /** Whether a base keeps away from zero, and this power of it changes by a small factor. */
  private static boolean changesLittle(PathBounds base, double exponent) {
    double nearest = base.low() > 0 ? base.low() : -base.high();
    return nearest > 0 && (base.high() - base.low()) * Math.max(1, Math.abs(exponent)) <= nearest;
  }
}
