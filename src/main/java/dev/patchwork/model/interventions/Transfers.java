package dev.patchwork.model.interventions;

import dev.patchwork.expression.NumberText;
import java.util.BitSet;

/**
 * Individuals that are moved at set times, as rows in order of time and then of their file.
 *
 * @param amounts a count, or where {@code shares} has the row each individual's probability
 * @param lines of the file that {@code label} names
 */
public record Transfers(
    double[] times,
    int[] sources,
    int[] targets,
    int[] species,
    double[] amounts,
    BitSet shares,
    String label,
    int[] lines) {
  /** The first row that is later than a time. */
  public int after(double time) {
    int low = 0;
    int high = times.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (times[middle] <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The start of a fault's message, for a row that asks for too many. */
  public String tooMany(int row, String name) {
    return label
        + ":"
        + lines[row]
        + ": transfers "
        + NumberText.exact(amounts[row])
        + " "
        + name
        + ", which is more than there are";
  }
}
