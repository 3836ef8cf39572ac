package dev.patchwork.simulation;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.PatchFault;
import org.jspecify.annotations.Nullable;

/**
 * The blocks' reports of one step, summed.
 *
 * @param busiest the largest share of its budget that any block used
 * @param atRest whether nothing but a timed intervention can happen any more
 */
record StepSummary(
    long events,
    long leaped,
    long settled,
    long redone,
    double busiest,
    double reached,
    boolean atRest,
    long recorded,
    @Nullable PatchFault fault) {

  static StepSummary of(BlockReport[] reports, BlockLayout layout) {
    long events = 0;
    long leaped = 0;
    long settled = 0;
    long redone = 0;
    long recorded = 0;
    double busiest = 0;
    double reached = Double.POSITIVE_INFINITY;
    boolean atRest = true;
    PatchFault fault = null;
    for (int part = 0; part < reports.length; part++) {
      Block.Status status = reports[part].status();
      events += status.events();
      leaped += status.leaped();
      settled += reports[part].settled();
      redone += status.redone();
      recorded += status.recorded();
      double work = (double) (status.events() + status.redone());
      busiest = Math.max(busiest, work / Block.Rewindable.budget(layout, part));
      reached = Math.min(reached, status.reached());
      atRest &= status.next() == Double.POSITIVE_INFINITY;
      fault = PatchFault.first(fault, status.fault());
    }
    return new StepSummary(
        events, leaped, settled, redone, busiest, reached, atRest, recorded, fault);
  }
}
