package dev.patchwork.run.statistics;

import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The mean of the repeats' estimates of one probability. */
final class RepeatMean {
  static final int SAVED = 2 * PositiveMean.SAVED + 1;

  final PositiveMean values;

  /** Of −log of those above 0. */
  private final PositiveMean logarithms;

  private double largest;

  RepeatMean() {
    values = new PositiveMean();
    logarithms = new PositiveMean();
  }

  RepeatMean(double[] saved, int at) {
    values = new PositiveMean(saved, at);
    logarithms = new PositiveMean(saved, at + PositiveMean.SAVED);
    largest = saved[at + SAVED - 1];
  }

  void add(double value) {
    values.add(value);
    largest = Math.max(largest, value);
    if (value > 0) {
      logarithms.add(-StrictMath.log(value));
    }
  }

  double mean() {
    return values.mean();
  }

  /**
   * The standard deviation as a share of the mean. An estimate is a product of many shares, and so
   * about lognormal. A sample then mostly lacks the large values and shows too little spread, so
   * this is at least Cox's √(s² + s⁴/2), from the logarithms' variance s².
   */
  double variation() {
    double s = logarithms.count() < 2 ? 0 : logarithms.deviation();
    return Math.max(values.variation(), s * Math.sqrt(1 + s * s / 2));
  }

  ConfidenceInterval interval() {
    return interval(mean(), variation());
  }

  /**
   * Of an estimate in proportion to the mean. A repeat that carries the mean is one lucky event,
   * whose Poisson mean may be as low as 0.025.
   */
  ConfidenceInterval interval(double estimate, double variation) {
    ConfidenceInterval usual = values.interval(estimate, variation);
    double share = largestShare();
    return share > 0.5
        ? new ConfidenceInterval(
            Math.min(usual.low(), estimate * (1 - 0.975 * share)), usual.high())
        : usual;
  }

  /** Whether most are 0, whose logarithms tell nothing of the spread. */
  boolean isMostlyZero() {
    return 2 * logarithms.count() < values.count();
  }

  double largestShare() {
    return largest / (mean() * (double) values.count());
  }

  DoubleStream save() {
    return Stream.of(values.save(), logarithms.save(), DoubleStream.of(largest))
        .flatMapToDouble(part -> part);
  }
}
