package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.observation.EventRecords;
import java.util.Arrays;

/**
 * The event records of a window's first run. They hold for every patch that is not corrected, so a
 * block that records most of its patches need not run them all once more.
 */
final class FirstRunRecords {
  private final BlockLayout layout;
  private final EventRecords records = new EventRecords();
  private final boolean[] corrected;
  private final int[] next;
  private int[] order = new int[0];

  FirstRunRecords(BlockLayout layout, int patches) {
    this.layout = layout;
    corrected = new boolean[patches];
    next = new int[patches + 1];
  }

  /**
   * Begins a window, and returns where its records go. Without a first run, all count as corrected.
   */
  EventRecords begin(boolean firstRun) {
    records.truncate(0);
    Arrays.fill(corrected, !firstRun);
    return records;
  }

  void markCorrected(int index) {
    corrected[index] = true;
  }

  boolean isCorrected(int index) {
    return corrected[index];
  }

  /** Adds the records that hold to a log, patch by patch, which is quickest to write. */
  void addTo(EventRecords log) {
    int size = records.size();
    order = order.length < size ? new int[size + size / 4] : order;
    Arrays.fill(next, 0);
    for (int record = 0; record < size; record++) {
      next[layout.index(records.patch(record)) + 1]++;
    }
    for (int index = 0; index < corrected.length; index++) {
      next[index + 1] += next[index];
    }
    for (int record = 0; record < size; record++) {
      order[next[layout.index(records.patch(record))]++] = record;
    }
    for (int i = 0; i < size; i++) {
      if (!corrected[layout.index(records.patch(order[i]))]) {
        log.add(records, order[i]);
      }
    }
  }
}
