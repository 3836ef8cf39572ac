package dev.patchwork.report;

/** The mean and sample deviation of each column over replicates, by Welford's update. */
final class RunningMoments {
  private final long[] counts;
  private final double[] means;
  private final double[] squares;
  private long runs;

  RunningMoments(int columns) {
    counts = new long[columns];
    means = new double[columns];
    squares = new double[columns];
  }

  /** A blank cell, such as the mean trait of an extinct population, does not count. */
  void add(double[] values) {
    runs++;
    for (int column = 0; column < means.length; column++) {
      if (!Double.isNaN(values[column])) {
        double gap = values[column] - means[column];
        means[column] += gap / (double) ++counts[column];
        squares[column] += gap * (values[column] - means[column]);
      }
    }
  }

  long runs() {
    return runs;
  }

  double mean(int column) {
    return counts[column] == 0 ? Double.NaN : means[column];
  }

  /** NaN for fewer than two replicates. */
  double deviation(int column) {
    long count = counts[column];
    return count < 2 ? Double.NaN : Math.sqrt(squares[column] / (double) (count - 1));
  }
}
