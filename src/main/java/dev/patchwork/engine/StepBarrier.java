package dev.patchwork.engine;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells when a step is over: every block has carried out its commands, and on every link as many
 * batches of migrants were received as were sent. Each block's reports must arrive in order.
 */
final class StepBarrier {
  private final BlockReport[] reports;
  private final Map<Long, Integer> underWay = new HashMap<>();
  private int silent;

  StepBarrier(int blocks) {
    reports = new BlockReport[blocks];
  }

  void open() {
    Arrays.fill(reports, null);
    silent = reports.length;
  }

  /** Takes a report, and returns whether it ended the step. */
  boolean arrive(Coordinator.Reported reported) {
    int block = reported.block();
    silent -= reports[block] == null ? 1 : 0;
    reports[block] = reported.report();
    for (int target : reported.sentTo()) {
      count(block, target, 1);
    }
    if (reported.receivedFrom() >= 0) {
      count(reported.receivedFrom(), block, -1);
    }
    return silent == 0 && underWay.isEmpty();
  }

  /** Each block's latest report. */
  BlockReport[] reports() {
    return reports;
  }

  private void count(int from, int to, int change) {
    underWay.merge((long) from * reports.length + to, change, (a, b) -> a + b == 0 ? null : a + b);
  }
}
