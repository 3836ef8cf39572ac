package dev.patchwork.run.statistics;

import java.util.stream.DoubleStream;

/** The mean of the repeats' estimates of one probability. */
final class RepeatMean {
  static final int SAVED = 2 * PositiveMean.SAVED;

  final PositiveMean values;

  /** Of −log of those above 0. */
  private final PositiveMean logarithms;

  RepeatMean() {
    values = new PositiveMean();
    logarithms = new PositiveMean();
  }

  RepeatMean(double[] saved, int at) {
    values = new PositiveMean(saved, at);
    logarithms = new PositiveMean(saved, at + PositiveMean.SAVED);
  }

  void add(double value) {
    values.add(value);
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
    return values.interval(mean(), variation());
  }

  DoubleStream save() {
    return DoubleStream.concat(values.save(), logarithms.save());
  }
}
