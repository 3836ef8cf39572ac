package dev.patchwork.dynamics.lanes;

import dev.patchwork.random.ExponentialSampler;

/**
 * A small model's reactions for up to {@link #LANES} patches at once. A step fires one reaction in
 * each, with the draws and the arithmetic of {@link Kernel#advance}. Members are public for the
 * generated subclasses, which have their own class loader.
 */
public abstract class LaneKernel {
  /** Several vectors, which the processor overlaps, and one bit each in a long. */
  public static final int LANES = 64;

  /** Where the rows of {@link #words} start: a stream's two halves, and the draw for the wait. */
  static final int STREAM_A = 0;

  static final int STREAM_B = LANES;
  static final int WAIT_BITS = 2 * LANES;

  /** Where the first rows of {@link #rows} start. */
  static final int LANE_BIT = 0;

  static final int NOW = LANES;
  static final int NEXT = 2 * LANES;
  static final int TOTAL = 3 * LANES;
  static final int UNIFORM = 4 * LANES;
  static final int HAZARD = 5 * LANES;
  static final int MODEL_ROWS = 6 * LANES;

  /** A row for each quantity, with a column for each lane. */
  public final double[] rows;

  public final long[] words = new long[3 * LANES];

  protected LaneKernel(int length) {
    rows = new double[length];
    for (int lane = 0; lane < LANES; lane++) {
      rows[LANE_BIT + lane] = Double.longBitsToDouble(1L << lane);
    }
  }

  /** Takes the model's constants, followed by the largest count. */
  public abstract void bind(double[] p);

  /** Copies a record's slots into a lane, and sums its rates. */
  public abstract void loadSlots(double[] v, int o, int j);

  public abstract void storeCounts(double[] v, int o, int j);

  /**
   * Fires a reaction in each of the first n lanes. Returns a bit for each lane that cannot simply
   * go on before the end; bits from n on mean nothing.
   */
  public abstract long step(int n, double end);

  public final void loadStream(long[] random, int index, int lane) {
    words[STREAM_A + lane] = random[2 * index];
    words[STREAM_B + lane] = random[2 * index + 1];
  }

  public final void storeStream(long[] random, int index, int lane) {
    random[2 * index] = words[STREAM_A + lane];
    random[2 * index + 1] = words[STREAM_B + lane];
  }

  /** In scalar code, which looks up the ziggurat's tables faster than vector gathers do. */
  public final void hazards(int n) {
    double[] to = rows;
    long[] from = words;
    for (int lane = 0; lane < n; lane++) {
      to[HAZARD + lane] = ExponentialSampler.exponential(from[WAIT_BITS + lane]);
    }
  }
}
