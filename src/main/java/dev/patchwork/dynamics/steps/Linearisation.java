package dev.patchwork.dynamics.steps;

import java.util.Arrays;

/**
 * The longest second-order step that a patch's dynamics allow, from their slopes around its state.
 * Slopes are taken over one standard deviation, the root of a count. For one thread.
 */
public final class Linearisation {
  /** Writes the mean change of each count in a unit of time. */
  public interface Drift {
    void at(double[] state, double[] out);
  }

  private final Drift field;
  private final double tolerance;
  private final int species;
  private final double[] moved;
  private final double[] scale;
  private final double[] own;
  private final double[] rows;
  private final double[] columns;

  /** The drift v, then J·v and J²·v, each in standard deviations. */
  private final double[][] powers;

  private double cycling;

  public Linearisation(int species, int width, double tolerance, Drift field) {
    this.field = field;
    this.tolerance = tolerance;
    this.species = species;
    moved = new double[width];
    scale = new double[species];
    own = new double[species];
    rows = new double[species];
    columns = new double[species];
    powers = new double[3][species];
  }

  /**
   * The steps in a unit of time that relaxation and cycles ask for. A step of h relaxation times
   * has h²/4 too much variance inside it.
   *
   * @param noise positive for the species that change
   */
  public double steps(double[] state, double[] drift, double[] noise, double time) {
    for (int s = 0; s < species; s++) {
      scale[s] = Math.sqrt(Math.max(1, state[s]));
    }
    double steps = relaxation(state, drift, noise) / Math.sqrt(3 * tolerance);
    double turning = species > 1 ? turning(state, drift, time) : 0;
    cycling = time * Math.sqrt(Math.sqrt(Math.sqrt(turning)));
    return Math.max(steps, turning);
  }

  /**
   * What any cycle through the latest state asks for, in a form of which the largest so far is to
   * be kept.
   */
  public double cycling() {
    return cycling;
  }

  /**
   * The steps for the largest {@link #cycling} so far. They fade over an eighth of the time, since
   * a cycle shows in only some of its states.
   */
  public static double stepsFor(double cycling, double time) {
    double share = cycling == 0 ? 0 : cycling / time;
    double squared = share * share;
    return squared * squared * squared * squared;
  }

  /**
   * About the largest rate at which the counts relax: the most of |J_ss| + √(row × column) of the
   * rest.
   */
  private double relaxation(double[] state, double[] drift, double[] noise) {
    double[] change = powers[0];
    Arrays.fill(own, 0);
    Arrays.fill(rows, 0);
    Arrays.fill(columns, 0);
    for (int s = 0; s < species; s++) {
      if (noise[s] > 0) {
        System.arraycopy(state, 0, moved, 0, moved.length);
        moved[s] += scale[s];
        field.at(moved, change);
        for (int t = 0; t < species; t++) {
          double entry = Math.abs(change[t] - drift[t]) / scale[t];
          own[s] += t == s ? entry : 0;
          rows[t] += t == s ? 0 : entry;
          columns[s] += t == s ? 0 : entry;
        }
      }
    }
    double pace = 0;
    for (int s = 0; s < species; s++) {
      pace = Math.max(pace, own[s] + Math.sqrt(rows[s] * columns[s]));
    }
    return pace;
  }

  /**
   * In a cycle errors add up, so steps shorten with time. Fitting J²v = α·Jv + β·v gives its
   * frequency ω and damping γ. Steps of length h widen its variance at the rate ω⁴h³/4, and shift
   * its phase at the rate ω³h²/6. They also change its size by about (ωh)², and so its period for
   * good; that is kept below the noise of N individuals, 1/√N.
   */
  private double turning(double[] state, double[] drift, double time) {
    double swing = 0;
    double fewest = Double.MAX_VALUE;
    for (int s = 0; s < species; s++) {
      powers[0][s] = drift[s] / scale[s];
    }
    slope(state, drift, powers[0], powers[1]);
    slope(state, drift, powers[1], powers[2]);
    double vv = dot(0, 0);
    double vw = dot(0, 1);
    double ww = dot(1, 1);
    double determinant = vv * ww - vw * vw;
    double alpha = (vv * dot(1, 2) - vw * dot(0, 2)) / determinant;
    double beta = (ww * dot(0, 2) - vw * dot(1, 2)) / determinant;
    double squared = -beta - alpha * alpha / 4;
    if (!(determinant > 1e-4 * vv * ww && squared > 0)) {
      return 0;
    }
    for (int s = 0; s < species; s++) {
      // Only a swing beyond the noise shows in the mean.
      double beyond = (Math.abs(powers[0][s]) - 4 * Math.sqrt(squared)) / scale[s];
      swing = Math.max(swing, beyond);
      fewest = beyond > 0 ? Math.min(fewest, scale[s]) : fewest;
    }
    double memory = alpha < 0 ? Math.min(time, -1 / alpha) : time;
    double resolution =
        swing > 0 && -alpha < Math.sqrt(squared) ? Math.min(10, Math.sqrt(fewest) / 30) : 0;
    return Math.max(
        StrictMath.cbrt(squared * squared * memory / (5 * tolerance)),
        Math.max(
            Math.sqrt(squared * swing * time / tolerance),
            Math.sqrt(swing * Math.sqrt(squared)) * resolution / tolerance));
  }

  private void slope(double[] state, double[] drift, double[] direction, double[] out) {
    double size = 0;
    for (double part : direction) {
      size = Math.max(size, 4 * Math.abs(part));
    }
    System.arraycopy(state, 0, moved, 0, moved.length);
    for (int s = 0; s < species && size > 0; s++) {
      moved[s] = Math.max(0, moved[s] + scale[s] * direction[s] / size);
    }
    field.at(moved, out);
    for (int s = 0; s < species; s++) {
      out[s] = (out[s] - drift[s]) * size / scale[s];
    }
  }

  private double dot(int one, int other) {
    double sum = 0;
    for (int s = 0; s < species; s++) {
      sum += powers[one][s] * powers[other][s];
    }
    return sum;
  }
}
