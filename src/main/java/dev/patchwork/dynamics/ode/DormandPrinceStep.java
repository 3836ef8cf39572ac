package dev.patchwork.dynamics.ode;

import dev.patchwork.expression.PathBounds;

/**
 * One Dormand–Prince step with its dense output, a quartic in the share of the step that has
 * passed. It shares the stepper's arrays, so it is valid until the next step is tried.
 */
public record DormandPrinceStep(
    double start, double length, double[] from, double[] to, double[][] slopes) {
  /** The slopes' weights in the coefficient of θ²·(1 − θ)². */
  private static final double[] BULGE = {
    -12715105075.0 / 11282082432.0,
    0,
    87487479700.0 / 32700410799.0,
    -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0,
    -1453857185.0 / 822651844.0,
    69997945.0 / 29380423.0
  };

  double time(double share) {
    return start + share * length;
  }

  /** All counts at a share of the step, in a new array. */
  public double[] counts(double share) {
    if (share == 1) {
      return to.clone();
    }
    double[] counts = new double[from.length];
    double[] points = new double[5];
    for (int entry = 0; entry < counts.length; entry++) {
      counts[entry] = blossom(control(entry, points), share, share, 0);
    }
    return counts;
  }

  /** One count between two shares of the step. */
  PathBounds between(int entry, double start, double end) {
    double[] whole = control(entry, new double[5]);
    if (start == 0 && end == 1) {
      return PathBounds.curve(whole);
    }
    double[] points = new double[whole.length];
    for (int i = 0; i < points.length; i++) {
      points[i] = blossom(whole.clone(), start, end, i);
    }
    return PathBounds.curve(points);
  }

  /** Writes the Bézier control points of a count over the whole step. */
  private double[] control(int entry, double[] points) {
    double first = slopes[0][entry];
    double last = slopes[BULGE.length - 1][entry];
    double bulge = 0;
    for (int stage = 0; stage < BULGE.length; stage++) {
      bulge += BULGE[stage] * (slopes[stage][entry] - first);
    }
    points[0] = from[entry];
    points[1] = from[entry] + length * first / 4;
    points[2] = from[entry] + (to[entry] - from[entry]) / 2 + length * (first - last + bulge) / 6;
    points[3] = to[entry] - length * last / 4;
    points[4] = to[entry];
    return points;
  }

  /** De Casteljau's scheme in place, with so many of its rounds at the end and the rest before. */
  private static double blossom(double[] points, double start, double end, int atEnd) {
    for (int round = 1; round < points.length; round++) {
      double share = round <= atEnd ? end : start;
      for (int i = 0; i + round < points.length; i++) {
        points[i] = share == 1 ? points[i + 1] : points[i] + share * (points[i + 1] - points[i]);
      }
    }
    return points[0];
  }
}
