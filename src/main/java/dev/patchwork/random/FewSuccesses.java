package dev.patchwork.random;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Binomial draws of a small mean and one chance, by inverting the upper tail. A table by the top
 * bits of the draw gives most of them at once, and the very same. For one thread.
 */
public final class FewSuccesses {
  public static final double LARGEST_MEAN = 24;

  public static final int LARGEST_TABLED = 32;

  private static final int MOST_TRIALS = 512;
  private static final int BITS = 8;
  private static final byte[] UNKNOWN = new byte[1 << BITS];
  private static final byte[][] NO_TABLE = {UNKNOWN};

  static {
    Arrays.fill(UNKNOWN, (byte) -1);
  }

  public final double chance;
  private final double logOfMiss;

  /**
   * For each number of trials, the result in each cell of draws, or −1 where it has several. The
   * last row stays unknown.
   */
  private byte[][] rows = NO_TABLE;

  private int uses;

  public FewSuccesses(double chance) {
    this.chance = chance;
    logOfMiss = StrictMath.log1p(-chance);
  }

  public double invert(double trials, double uniform) {
    if (uniform >= trials * chance) {
      return 0;
    }
    if (chance == 1) {
      return trials;
    }
    double beyond = -StrictMath.expm1(trials * logOfMiss);
    double mass = beyond < 0.5 ? 1 - beyond : StrictMath.exp(trials * logOfMiss);
    double odds = chance / (1 - chance);
    int successes = 0;
    // Rounding may leave a tail that no mass uses up.
    while (uniform < beyond
        && successes < trials
        && (successes < trials * chance || mass > 0x1p-60)) {
      mass *= odds * (trials - successes) / ++successes;
      beyond -= mass;
    }
    return successes;
  }

  /** The table as far as it is known. */
  public byte[][] rows() {
    return rows;
  }

  /** As {@link #invert} for the uniform number of these bits, or −1 if a table does not tell. */
  public static int lookUp(byte[][] table, double trials, long bits) {
    return table[Math.min((int) trials, table.length - 1)][(int) (bits >>> (Long.SIZE - BITS))];
  }

  /** Enters a number of trials in the table, if there is one. */
  public void learn(double trials) {
    if (trials < rows.length - 1
        && rows[(int) trials] == UNKNOWN
        && trials * chance <= LARGEST_MEAN) {
      rows[(int) trials] = UNKNOWN.clone();
      fill(rows[(int) trials], (int) trials, 0, UNKNOWN.length);
    }
  }

  /** The result falls as the draw rises, so bisection finds the runs of equal cells. */
  private void fill(byte[] row, int trials, int from, int to) {
    double first = invert(trials, (double) from / row.length);
    if (first == invert(trials, (double) to / row.length - 0x1p-53)) {
      Arrays.fill(row, from, to, (byte) (first > LARGEST_TABLED ? -1 : first));
    } else if (to - from > 1) {
      fill(row, trials, from, (from + to) / 2);
      fill(row, trials, (from + to) / 2, to);
    }
  }

  /** Those of the latest chances. One that is asked for often gets a table. */
  public static final class Known {
    private static final int KEPT = 32;
    private static final int USES_FOR_A_TABLE = 64;

    public final boolean tables;
    private final List<FewSuccesses> kept = new ArrayList<>();
    private int oldest;

    public Known(boolean tables) {
      this.tables = tables;
    }

    public FewSuccesses of(double chance) {
      for (int i = 0; i < kept.size(); i++) {
        FewSuccesses one = kept.get(i);
        if (one.chance == chance) {
          if (tables && one.rows == NO_TABLE && ++one.uses == USES_FOR_A_TABLE) {
            one.rows = new byte[MOST_TRIALS][];
            Arrays.fill(one.rows, UNKNOWN);
          }
          return one;
        }
      }
      FewSuccesses added = new FewSuccesses(chance);
      if (kept.size() < KEPT) {
        kept.add(added);
      } else {
        kept.set(oldest, added);
        oldest = (oldest + 1) % KEPT;
      }
      return added;
    }
  }
}
