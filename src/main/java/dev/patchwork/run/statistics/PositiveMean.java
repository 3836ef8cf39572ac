package dev.patchwork.run.statistics;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;

/** The mean of independent numbers that are not negative, by Welford's update. */
public final class PositiveMean {
  static final int SAVED = 3;

  private double count;
  private double mean;
  private double squares;

  public PositiveMean() {}

  public PositiveMean(double[] saved, int at) {
    count = saved[at];
    mean = saved[at + 1];
    squares = saved[at + 2];
  }

  public void add(double value) {
    double gap = value - mean;
    mean += gap / ++count;
    squares += gap * (value - mean);
  }

  public long count() {
    return (long) count;
  }

  public double mean() {
    return count == 0 ? Double.NaN : mean;
  }

  /** The standard deviation as a share of the mean. */
  double variation() {
    return Math.sqrt(squares / (count - 1)) / mean;
  }

  /**
   * Student's 95% interval for the mean's logarithm, as such numbers have a long upper tail. NaN if
   * there is too little to tell.
   */
  public ConfidenceInterval interval() {
    if (count < 2 || mean == 0) {
      return new ConfidenceInterval(count < 2 ? Double.NaN : 0, Double.NaN);
    }
    double factor =
        Math.exp(
            new TDistribution(null, count - 1, 1e-12).inverseCumulativeProbability(0.975)
                * variation()
                / Math.sqrt(count));
    return new ConfidenceInterval(mean / factor, mean * factor);
  }

  DoubleStream save() {
    return DoubleStream.of(count, mean, squares);
  }
}
