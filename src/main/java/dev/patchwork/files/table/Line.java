package dev.patchwork.files.table;

import java.util.BitSet;
import java.util.List;

/**
 * A line's cells as they stand in a file.
 *
 * @param quoted the cells that are text for certain
 */
public record Line(long number, List<String> cells, BitSet quoted) {
  /** From a format in which a name is never a missing value. */
  public static Line ofTexts(long number, List<String> cells) {
    BitSet all = new BitSet();
    all.set(0, cells.size());
    return new Line(number, cells, all);
  }

  /** How many cells it has, without the empty ones at its end. */
  int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** Whether it is neither blank nor a comment. */
  boolean counts() {
    return width() > 1 || (width() == 1 && !cells.get(0).startsWith("#"));
  }
}
