package dev.patchwork.run.statistics;

/** The mean and sample deviation of each column over replicates, by Welford's update. */
public final class RunningMoments {
  private final long[] counts;
  private final double[] sums;
  private final double[] means;
  private final double[] squares;
  private long runs;

  public RunningMoments(int columns) {
    counts = new long[columns];
    sums = new double[columns];
    means = new double[columns];
    squares = new double[columns];
  }

  /** A blank cell, such as the mean trait of an extinct population, does not count. */
  public void add(double[] values) {
    runs++;
    for (int column = 0; column < means.length; column++) {
      if (!Double.isNaN(values[column])) {
        double gap = values[column] - means[column];
        sums[column] += values[column];
        means[column] += gap / (double) ++counts[column];
        squares[column] += gap * (values[column] - means[column]);
      }
    }
  }

  /** Of these replicates and others together (Chan, Golub and LeVeque 1979). */
  public RunningMoments with(RunningMoments other) {
    RunningMoments both = new RunningMoments(means.length);
    both.runs = runs + other.runs;
    for (int column = 0; column < means.length; column++) {
      both.counts[column] = counts[column] + other.counts[column];
      double share = (double) other.counts[column] / (double) Math.max(1, both.counts[column]);
      double gap = other.means[column] - means[column];
      both.sums[column] = sums[column] + other.sums[column];
      both.means[column] = means[column] + gap * share;
      both.squares[column] =
          squares[column] + other.squares[column] + share * (double) counts[column] * gap * gap;
    }
    return both;
  }

  public long runs() {
    return runs;
  }

  /** The plain sum gives the mean of whole counts without rounding on the way. */
  public double mean(int column) {
    return sums[column] / (double) counts[column];
  }

  /** NaN for fewer than two replicates. */
  public double deviation(int column) {
    long count = counts[column];
    return count < 2 ? Double.NaN : Math.sqrt(squares[column] / (double) (count - 1));
  }
}
