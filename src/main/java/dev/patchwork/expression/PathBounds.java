package dev.patchwork.expression;

/**
 * What a quantity does along a stretch of a path. It stays within its bounds, and within a radius
 * of a quartic. Bounds alone would not show that A − B is small where both change alike.
 *
 * @param points the quartic's five Bézier control points
 * @param values the exact values at the start, the middle and the end
 * @param size the size of its terms before they cancel, so that {@link #RESOLUTION} × size is as
 *     closely as doubles can tell it
 * @param rough whether it may have a jump, kink or peak that a few samples would not show
 */
public record PathBounds(
    double[] points,
    double radius,
    double low,
    double high,
    double[] values,
    double size,
    boolean rough) {

  /** Some tens of rounding errors. */
  public static final double RESOLUTION = 1e-14;

  /** Exact values this far inside the radius show that the radius is only an overestimate. */
  private static final double OVERESTIMATE = 1e-3;

  public static PathBounds constant(double value) {
    return level(value, Double.isFinite(value) ? Math.abs(value) : 0);
  }

  private static PathBounds level(double value, double size) {
    double[] points = {value, value, value, value, value};
    return new PathBounds(points, 0, value, value, new double[] {value, value, value}, size, false);
  }

  /** Exactly the quartic with these control points. */
  public static PathBounds curve(double[] points) {
    double bend = 4 * (points[1] - points[2]) + 4 * (points[3] - points[2]);
    double middle = points[2] + (points[0] - points[2] + bend + (points[4] - points[2])) / 16;
    double[] values = {points[0], middle, points[4]};
    double any = Double.POSITIVE_INFINITY;
    return of(points, 0, -any, any, values, largest(points), false);
  }

  /** With the tighter of the given bounds and those of the quartic. A NaN bounds nothing. */
  static PathBounds of(
      double[] points,
      double radius,
      double low,
      double high,
      double[] values,
      double size,
      boolean rough) {
    double least = points[0];
    double most = points[0];
    for (double point : points) {
      least = Math.min(least, point);
      most = Math.max(most, point);
    }
    double from = Double.isNaN(low) ? Double.NEGATIVE_INFINITY : low;
    double to = Double.isNaN(high) ? Double.POSITIVE_INFINITY : high;
    boolean usable = Double.isFinite(most - least + radius);
    if (usable) {
      from = Math.max(from, least - radius);
      to = Math.min(to, most + radius);
    }
    for (double value : values) {
      from = value < from ? value : from;
      to = value > to ? value : to;
    }
    double finiteSize = Double.isFinite(size) ? size : largest(values);
    if (!(from < to)) {
      return level(values[0], finiteSize);
    }
    return usable
        ? new PathBounds(points, radius, from, to, values, finiteSize, rough)
        : new PathBounds(
            new double[5], Double.POSITIVE_INFINITY, from, to, values, finiteSize, rough);
  }

  /** Anything between two bounds. */
  static PathBounds between(double low, double high, double[] values, double size, boolean rough) {
    double centre = low / 2 + high / 2;
    double[] points = {centre, centre, centre, centre, centre};
    return of(points, high / 2 - low / 2, low, high, values, size, rough);
  }

  /** The largest finite magnitude. */
  static double largest(double... numbers) {
    double largest = 0;
    for (double number : numbers) {
      largest = Double.isFinite(number) ? Math.max(largest, Math.abs(number)) : largest;
    }
    return largest;
  }

  public double first() {
    return values[0];
  }

  public double last() {
    return values[2];
  }

  public boolean isConstant() {
    return !(low < high);
  }

  /** How far it may be from a polynomial. */
  public double doubt() {
    return isConstant() ? 0 : Math.min(high - low, 2 * radius);
  }

  /** Whether it is positive, negative, zero or undefined all along. */
  public boolean keepsSign() {
    if (low > 0 || high < 0 || isConstant()) {
      return true;
    }
    double sign = Math.signum(values[0]);
    return sign == Math.signum(values[1])
        && sign == Math.signum(values[2])
        && staysWithin(Math.max(OVERESTIMATE * radius, RESOLUTION * size));
  }

  /** Whether it changes by no more than rounding, so that a shorter stretch would show nothing. */
  public boolean isNarrow() {
    return isConstant()
        || (!rough && high - low <= RESOLUTION * size)
        || staysWithin(RESOLUTION * size);
  }

  /** Whether it runs along zero, as the difference of two quantities that change alike does. */
  private boolean staysWithin(double distance) {
    return !rough
        && Double.isFinite(radius)
        && largest(values) <= distance
        && largest(points) <= 2 * radius + RESOLUTION * size;
  }

  /** The same quantity, read as zero wherever it is in a range that includes zero. */
  public PathBounds zeroWithin(double from, double to) {
    if (low > to || high < from || (low >= 0 && to == 0)) {
      return this;
    }
    double[] read = {low, high, values[0], values[1], values[2]};
    for (int i = 0; i < read.length; i++) {
      read[i] = read[i] >= from && read[i] <= to ? 0 : read[i];
    }
    double lost = largest(Math.max(low, from), Math.min(high, to));
    double blurred = isNarrow() ? Math.max(size, (read[1] - read[0]) / RESOLUTION) : size;
    double[] exact = {read[2], read[3], read[4]};
    return read[0] == read[1]
        ? constant(read[0])
        : of(points, radius + lost, read[0], read[1], exact, blurred, rough);
  }

  /** This plus a multiple of another. */
  public PathBounds plus(double factor, PathBounds other) {
    double weight = Math.abs(factor);
    return of(
        sum(points, factor, other.points),
        radius + weight * other.radius,
        low + factor * (factor > 0 ? other.low : other.high),
        high + factor * (factor > 0 ? other.high : other.low),
        sum(values, factor, other.values),
        size + weight * other.size,
        rough || other.rough);
  }

  private static double[] sum(double[] left, double factor, double[] right) {
    double[] sum = new double[left.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = left[i] + factor * right[i];
    }
    return sum;
  }

  /** With centres c and d: a·b = c·b + d·(a − c) + (a − c)·(b − d). */
  PathBounds times(PathBounds other, double[] exact) {
    double centre = low / 2 + high / 2;
    double otherCentre = other.low / 2 + other.high / 2;
    double[] product = new double[points.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = centre * other.points[i] + otherCentre * (points[i] - centre);
    }
    double remainder = (high - centre) * (other.high - otherCentre);
    double a = low * other.low;
    double b = low * other.high;
    double c = high * other.low;
    double d = high * other.high;
    return of(
        product,
        Math.abs(centre) * other.radius + Math.abs(otherCentre) * radius + remainder,
        Math.min(Math.min(a, b), Math.min(c, d)),
        Math.max(Math.max(a, b), Math.max(c, d)),
        exact,
        Math.max(size * largest(other.low, other.high), other.size * largest(low, high)),
        rough || other.rough);
  }

  PathBounds squared(double[] exact) {
    PathBounds square = times(this, exact);
    double least = Math.max(0, square.low);
    return of(square.points, square.radius, least, square.high, exact, square.size, rough);
  }

  /** A function whose value and slope are both monotonic, from those at the two bounds. */
  PathBounds through(
      double atLow, double atHigh, double slopeLow, double slopeHigh, double[] exact) {
    double slope = slopeLow / 2 + slopeHigh / 2;
    double[] mapped = new double[points.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = atLow + slope * (points[i] - low);
    }
    return of(
        mapped,
        Math.abs(slope) * radius + Math.abs(slopeHigh - slopeLow) / 2 * (high - low),
        Math.min(atLow, atHigh),
        Math.max(atLow, atHigh),
        exact,
        Math.max(largest(atLow, atHigh), largest(slopeLow, slopeHigh) * size),
        rough);
  }
}
