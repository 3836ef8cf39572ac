package dev.patchwork.run.statistics;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;

/** The mean of independent numbers that are not negative, by Welford's update. */
public final class PositiveMean {
  static final int SAVED = 3;

  private double count;
  private double mean;

  /**
   * The root of the summed squares of the deviations, which themselves underflow for means below
   * 1e-160.
   */
  private double spread;

  public PositiveMean() {}

  public PositiveMean(double[] saved, int at) {
    count = saved[at];
    mean = saved[at + 1];
    spread = saved[at + 2];
  }

  public void add(double value) {
    double gap = value - mean;
    mean += gap / ++count;
    spread = StrictMath.hypot(spread, gap * Math.sqrt((count - 1) / count));
  }

  public long count() {
    return (long) count;
  }

  public double mean() {
    return count == 0 ? Double.NaN : mean;
  }

  double variation() {
    return deviation() / mean;
  }

  double deviation() {
    return spread / Math.sqrt(count - 1);
  }

  /**
   * Student's 95% interval for the mean's logarithm, as such numbers have a long upper tail. NaN if
   * there is too little to tell.
   */
  public ConfidenceInterval interval() {
    return interval(mean, variation());
  }

  /** Likewise for an estimate from as many numbers, given their variation. */
  ConfidenceInterval interval(double estimate, double variation) {
    if (count < 2 || mean == 0) {
      return new ConfidenceInterval(count < 2 ? Double.NaN : 0, Double.NaN);
    }
    double factor =
        Math.exp(
            new TDistribution(null, count - 1, 1e-12).inverseCumulativeProbability(0.975)
                * variation
                / Math.sqrt(count));
    return new ConfidenceInterval(estimate / factor, estimate * factor);
  }

  DoubleStream save() {
    return DoubleStream.of(count, mean, spread);
  }
}
