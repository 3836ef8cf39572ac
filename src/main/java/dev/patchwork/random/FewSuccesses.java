package dev.patchwork.random;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Binomial draws of a small mean and one chance, by inverting the upper tail. A table by the top
 * bits of the draw gives most of them at once, and the very same. For one thread.
 */
public final class FewSuccesses {
  public static final double LARGEST_MEAN = 24;

  private static final int MOST_TRIALS = 512;
  private static final int BITS = 8;

  public final double chance;
  private final double logOfMiss;

  /** For each number of trials, the result in each cell of draws, or −1 where it has several. Null without a table. */
  private byte @Nullable [][] rows;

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
    while (uniform < beyond && successes < trials && (successes < trials * chance || mass > 0x1p-60)) {
      mass *= odds * (trials - successes) / ++successes;
      beyond -= mass;
    }
    return successes;
  }

  /** As {@link #invert} for the uniform number of these bits, or −1 if the table does not tell. */
  public int tabled(double trials, long bits) {
    byte[][] known = rows;
    if (known == null || !(trials < MOST_TRIALS)) {
      return -1;
    }
    byte[] row = known[(int) trials];
    return (row == null ? fill(known, (int) trials) : row)[(int) (bits >>> (Long.SIZE - BITS))];
  }

  private byte[] fill(byte[][] known, int trials) {
    byte[] row = new byte[1 << BITS];
    Arrays.fill(row, (byte) -1);
    // The result falls as the draw rises, so runs of equal cells are found by bisection.
    if (trials * chance <= LARGEST_MEAN) {
      fill(row, trials, 0, row.length);
    }
    known[trials] = row;
    return row;
  }

  private void fill(byte[] row, int trials, int from, int to) {
    double first = invert(trials, (double) from / row.length);
    if (first == invert(trials, (double) to / row.length - 0x1p-53)) {
      Arrays.fill(row, from, to, (byte) first);
    } else if (to - from > 1) {
      fill(row, trials, from, (from + to) / 2);
      fill(row, trials, (from + to) / 2, to);
    }
  }

  /** Those of the latest chances. One that is asked for often gets a table. */
  public static final class Known {
    private static final int KEPT = 32;
    private static final int USES_FOR_A_TABLE = 64;

    private final boolean tables;
    private final List<FewSuccesses> kept = new ArrayList<>();
    private int oldest;

    public Known(boolean tables) {
      this.tables = tables;
    }

    public FewSuccesses of(double chance) {
      for (int i = 0; i < kept.size(); i++) {
        FewSuccesses one = kept.get(i);
        if (one.chance == chance) {
          if (tables && one.rows == null && ++one.uses == USES_FOR_A_TABLE) {
            one.rows = new byte[MOST_TRIALS][];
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
