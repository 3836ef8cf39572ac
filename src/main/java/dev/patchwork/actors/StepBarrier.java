package dev.patchwork.actors;

import dev.patchwork.simulation.BlockReport;

/**
 * Tells when a step is over: every block has carried out its commands, and has answered as many
 * batches of migrants as were sent to it. Each block's reports must arrive in order. One count for
 * each receiver is enough, as in the vector method of Mattern (1987).
 */
final class StepBarrier {
  private final BlockReport[] reports;

  /** The batches sent to each block less those that it has answered, and how many are not 0. */
  private final int[] unanswered;

  private int unsettled;
  private int silent;

  /** The batches sent to each block that need no answer. It takes them in before its next step. */
  private final int[] awaited;

  StepBarrier(int blocks) {
    reports = new BlockReport[blocks];
    unanswered = new int[blocks];
    awaited = new int[blocks];
  }

  void open() {
    silent = reports.length;
  }

  /** Takes a report, and returns whether it ended the step. */
  boolean arrive(Coordinator.Reported reported) {
    reports[reported.block()] = reported.report();
    for (int target : reported.sentTo()) {
      if (reported.needAnswers()) {
        count(target, 1);
      } else {
        awaited[target]++;
      }
    }
    if (reported.answers() == 0) {
      silent--;
    } else {
      count(reported.block(), -reported.answers());
    }
    return silent == 0 && unsettled == 0;
  }

  /** Each block's latest report. */
  BlockReport[] reports() {
    return reports;
  }

  /** How many batches of the finished step a block must take in before the next. Asked once. */
  int takeAwaited(int block) {
    int batches = awaited[block];
    awaited[block] = 0;
    return batches;
  }

  private void count(int block, int change) {
    unsettled -= unanswered[block] == 0 ? 0 : 1;
    unanswered[block] += change;
    unsettled += unanswered[block] == 0 ? 0 : 1;
  }
}
