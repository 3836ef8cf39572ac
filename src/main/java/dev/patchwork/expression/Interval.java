package dev.patchwork.expression;

/**
 * Interval arithmetic on doubles as Java rounds them: the result holds whatever the operator gives
 * for operands in the intervals. Rounding is monotonic, so most bounds are the operator's own
 * values at the corners. Bounds of NaN mean that the value may be undefined. Mutable, as it is used
 * in the event loop.
 */
public final class Interval {
  /** Room for the last bits of exp, log and powers. */
  private static final double MARGIN = 0x1p-50;

  private double low;
  private double high;

  public double low() {
    return low;
  }

  public double high() {
    return high;
  }

  /** Becomes the result of an operator with one operand, which ignores b, or with two. */
  void apply(Operator operator, double aLow, double aHigh, double bLow, double bHigh) {
    if (operator == Operator.DIVIDE && aLow > 0 && bLow > 0 && bHigh <= Double.MAX_VALUE) {
      set(aLow / bHigh, aHigh / bLow);
      return;
    }
    boolean unary = operator.arity() == 1;
    if (isSingle(aLow, aHigh) && (unary || isSingle(bLow, bHigh))) {
      low = operator.compute(aLow, bLow, 0);
      high = low;
      return;
    }
    switch (operator) {
      case NOT -> set(isZero(aLow, aHigh) ? 1 : 0, isNonZero(aLow, aHigh) ? 0 : 1);
      case AND, OR ->
          set(
              operator.compute(isNonZero(aLow, aHigh) ? 1 : 0, isNonZero(bLow, bHigh) ? 1 : 0, 0),
              operator.compute(isZero(aLow, aHigh) ? 0 : 1, isZero(bLow, bHigh) ? 0 : 1, 0));
      case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL ->
          compare(operator, aLow, aHigh, bLow, bHigh);
      default -> {
        if ((Double.isFinite(aHigh - aLow) && (unary || Double.isFinite(bHigh - bLow)))
            || (aLow <= aHigh
                && (unary || bLow <= bHigh)
                && takesInfinity(operator, aLow, aHigh, bLow, bHigh))) {
          compute(operator, aLow, aHigh, bLow, bHigh);
        } else {
          set(Double.NaN, Double.NaN);
        }
      }
    }
  }

  /** Whether it is defined throughout where an operand overflows, as in 1 / (1 + exp(time)). */
  private static boolean takesInfinity(
      Operator operator, double aLow, double aHigh, double bLow, double bHigh) {
    boolean aFinite = Double.isFinite(aLow) && Double.isFinite(aHigh);
    boolean bFinite = Double.isFinite(bLow) && Double.isFinite(bHigh);
    return switch (operator) {
      case ADD -> !Double.isNaN(aLow + bHigh) && !Double.isNaN(aHigh + bLow);
      case SUBTRACT -> !Double.isNaN(aLow - bLow) && !Double.isNaN(aHigh - bHigh);
      case MULTIPLY -> (aFinite || isNonZero(bLow, bHigh)) && (bFinite || isNonZero(aLow, aHigh));
      case DIVIDE -> aFinite || bFinite;
      case POWER -> bFinite && aLow >= 0;
      case MIN, MAX, SQRT, NEGATE, ABS, EXP, LOG, LOG10, TANH, ATAN -> true;
      default -> false;
    };
  }

  /** As {@link #apply}, and quicker for the usual positive factors. */
  void multiply(double from, double to) {
    if (low > 0 && from > 0) {
      low *= from;
      high *= to;
    } else {
      apply(Operator.MULTIPLY, low, high, from, to);
    }
  }

  /** As {@link #apply}, and quicker for the usual positive terms. */
  void add(double from, double to) {
    if (low >= 0 && from >= 0) {
      low += from;
      high += to;
    } else {
      apply(Operator.ADD, low, high, from, to);
    }
  }

  /** Becomes the result of {@code if}, whose condition it holds now. */
  void choose(double thenLow, double thenHigh, double elseLow, double elseHigh) {
    if (isNonZero(low, high)) {
      set(thenLow, thenHigh);
    } else if (isZero(low, high)) {
      set(elseLow, elseHigh);
    } else {
      set(Math.min(thenLow, elseLow), Math.max(thenHigh, elseHigh));
    }
  }

  void set(double from, double to) {
    boolean undefined = Double.isNaN(from) || Double.isNaN(to);
    low = undefined ? Double.NaN : from;
    high = undefined ? Double.NaN : to;
  }

  /** The two zeros count as different, since 1/x tells them apart. */
  private static boolean isSingle(double from, double to) {
    return from == to && Double.doubleToRawLongBits(from) == Double.doubleToRawLongBits(to);
  }

  private static boolean isZero(double from, double to) {
    return from == 0 && to == 0;
  }

  private static boolean isNonZero(double from, double to) {
    return from > 0 || to < 0;
  }

  private void compare(Operator operator, double aLow, double aHigh, double bLow, double bHigh) {
    boolean ordering = operator != Operator.EQUAL && operator != Operator.UNEQUAL;
    boolean defined = aLow <= aHigh && bLow <= bHigh;
    if (defined && (ordering || aHigh < bLow || bHigh < aLow)) {
      span(operator.compute(aLow, bHigh, 0), operator.compute(aHigh, bLow, 0));
    } else {
      set(0, 1);
    }
  }

  private void compute(Operator operator, double aLow, double aHigh, double bLow, double bHigh) {
    switch (operator) {
      case ADD, MIN, MAX, SQRT, FLOOR, CEIL, ROUND ->
          set(operator.compute(aLow, bLow, 0), operator.compute(aHigh, bHigh, 0));
      case SUBTRACT -> set(aLow - bHigh, aHigh - bLow);
      case NEGATE -> set(-aHigh, -aLow);
      case ABS ->
          set(Math.max(0, Math.max(aLow, -aHigh)), Math.max(Math.abs(aLow), Math.abs(aHigh)));
      case MULTIPLY -> corners(operator, aLow, aHigh, bLow, bHigh);
      case DIVIDE -> {
        if (isNonZero(bLow, bHigh)) {
          corners(operator, aLow, aHigh, bLow, bHigh);
        } else {
          set(Double.NaN, Double.NaN);
        }
      }
      case SIN, COS -> wave(operator, aLow, aHigh);
      case TAN -> {
        wave(Operator.COS, aLow, aHigh);
        set(isNonZero(low, high) ? StrictMath.tan(aLow) : Double.NaN, StrictMath.tan(aHigh));
        widen();
      }
      case MOD -> remainder(aLow, aHigh, bLow, bHigh);
      case EXP, LOG, LOG10, TANH, ATAN -> {
        set(operator.compute(aLow, 0, 0), operator.compute(aHigh, 0, 0));
        widen();
      }
      case POWER -> power(aLow, aHigh, bLow, bHigh);
      default -> throw new IllegalArgumentException(operator + " has no bounds");
    }
  }

  private void wave(Operator operator, double from, double to) {
    span(operator.compute(from, 0, 0), operator.compute(to, 0, 0));
    widen();
    // In turns since a crest, with room for the rounding of large angles.
    double shift = operator == Operator.SIN ? 0.25 : 0;
    double room = 1e-14 * (1 + Math.abs(from) + Math.abs(to));
    double first = from / (2 * Math.PI) - shift - room;
    double last = to / (2 * Math.PI) - shift + room;
    high = Math.ceil(first) <= last ? 1 : Math.min(1, high);
    low = Math.ceil(first - 0.5) <= last - 0.5 ? -1 : Math.max(-1, low);
  }

  private void remainder(double aLow, double aHigh, double bLow, double bHigh) {
    set(Operator.mod(aLow, bLow), Operator.mod(aHigh, bLow));
    if (!isNonZero(bLow, bHigh)) {
      set(Double.NaN, Double.NaN);
    } else if (!(bLow == bHigh && aHigh - aLow < Math.abs(bLow) / 2 && low <= high)) {
      set(Math.min(0, bLow), Math.max(0, bHigh));
    }
  }

  private void power(double aLow, double aHigh, double bLow, double bHigh) {
    boolean whole = bLow == bHigh && bLow == Math.rint(bLow);
    if (!(aLow > 0 || (whole && (aHigh < 0 || bLow >= 0)) || (aLow == 0 && bLow >= 0))) {
      set(Double.NaN, Double.NaN);
      return;
    }
    corners(Operator.POWER, aLow, aHigh, bLow, bHigh);
    widen();
    if (aLow <= 0 && aHigh >= 0 && bHigh > 0) {
      boolean even = whole && bLow % 2 == 0;
      low = Math.min(low, even || Double.compare(aLow, 0) == 0 ? 0.0 : -0.0);
    }
  }

  /** For an operator that is monotonic in each operand. */
  private void corners(Operator operator, double aLow, double aHigh, double bLow, double bHigh) {
    span(operator.compute(aLow, bLow, 0), operator.compute(aHigh, bLow, 0));
    if (!isSingle(bLow, bHigh)) {
      double first = operator.compute(aLow, bHigh, 0);
      double second = operator.compute(aHigh, bHigh, 0);
      set(Math.min(low, Math.min(first, second)), Math.max(high, Math.max(first, second)));
    }
  }

  private void span(double a, double b) {
    set(Math.min(a, b), Math.max(a, b));
  }

  /**
   * The functions are semi-monotonic, so no bound need cross 1, and 1 − exp(−x) is then not below
   * 0.
   */
  private void widen() {
    low = widened(low, low > 0 ? 1 - MARGIN : 1 + MARGIN);
    high = widened(high, high > 0 ? 1 + MARGIN : 1 - MARGIN);
  }

  private static double widened(double bound, double factor) {
    double size = Math.abs(bound);
    double wider = size * factor;
    return Math.copySign(size == 1 || (size < 1) != (wider < 1) ? 1 : wider, bound);
  }
}
