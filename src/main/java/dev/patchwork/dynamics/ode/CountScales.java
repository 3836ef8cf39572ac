package dev.patchwork.dynamics.ode;

import java.util.Arrays;

/**
 * What is small for each species. Every threshold on counts is a share of the species' own counts,
 * so that none depends on their unit.
 */
final class CountScales {
  static final double RELATIVE_ERROR = 1e-10;

  /** The absolute tolerance, as a share of the largest starting count, or else of the peak. */
  private static final double ABSOLUTE_ERROR = 1e-20;

  /** A species that has hardly appeared yet is measured against this share of the largest. */
  private static final double TRACE = 1e-25;

  /** Exponential decay never ends, so it counts as ended at this share of the start. */
  private static final double EXTINCT = 1e-9;

  /** An amount that may be negative is so only by rounding, down to this share of its peak. */
  private static final double OVERSHOOT = 1e-13;

  private final boolean signed;
  private final double[] starts;
  private final double[] peaks;
  private final double[] floors;

  /** The smallest count of each species that is known to matter. */
  private final double[] least;

  /** From each patch's starting counts in turn. */
  CountScales(int species, double[] counts, boolean signed) {
    this.signed = signed;
    starts = new double[species];
    peaks = new double[species];
    floors = new double[species];
    least = new double[species];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int i = 0; i < counts.length; i++) {
      starts[i % species] = Math.max(starts[i % species], Math.abs(counts[i]));
      matters(i % species, counts[i]);
    }
    double smallest = Arrays.stream(least).min().orElseThrow();
    Arrays.setAll(least, s -> starts[s] > 0 ? least[s] : smallest);
    follow(counts);
  }

  int species() {
    return starts.length;
  }

  /** Notes a count that the scenario gives or asks about, which must not be taken for zero. */
  void matters(int species, double count) {
    if (Math.abs(count) > 0) {
      least[species] = Math.min(least[species], Math.abs(count));
    }
  }

  /** Notes the counts that the run has reached. */
  void follow(double[] counts) {
    double largest = 0;
    for (int s = 0; s < peaks.length; s++) {
      double peak = peaks[s];
      for (int i = s; i < counts.length; i += peaks.length) {
        peak = Math.abs(counts[i]) > peak ? Math.abs(counts[i]) : peak;
      }
      peaks[s] = peak;
      floors[s] = starts[s] > 0 ? starts[s] : peak;
      largest = Math.max(largest, floors[s]);
    }
    for (int s = 0; s < peaks.length; s++) {
      double scale = starts[s] > 0 ? starts[s] : Math.max(peaks[s], TRACE * largest);
      floors[s] = Math.max(Double.MIN_NORMAL, ABSOLUTE_ERROR * Math.min(scale, least[s] / EXTINCT));
    }
  }

  /** The error that a step may make in a count of this size. */
  double tolerance(int species, double count) {
    return RELATIVE_ERROR * count + floors[species];
  }

  /** A count that stands for a species' counts in general. */
  double typical(int species) {
    return floors[species] / ABSOLUTE_ERROR;
  }

  /** The count up to which a species has died out. */
  double extinct(int species) {
    return EXTINCT * Math.min(least[species], peaks[species]);
  }

  /** The count down to which a negative one is read as zero. */
  double overshoot(int species) {
    return signed ? -OVERSHOOT * peaks[species] : Double.NEGATIVE_INFINITY;
  }
}
