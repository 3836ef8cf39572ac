package dev.patchwork.engine;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Fault;
import dev.patchwork.dynamics.Layout;
import org.jspecify.annotations.Nullable;

/**
 * The blocks' reports of one step, summed.
 *
 * @param busiest the largest share of its budget that any block used
 * @param atRest whether nothing but a timed intervention can happen any more
 */
record Standing(
    long events,
    long settled,
    long redone,
    double busiest,
    double reached,
    boolean atRest,
    long recorded,
    @Nullable Fault fault) {

  static Standing of(Report[] reports, Layout layout) {
    long events = 0;
    long settled = 0;
    long redone = 0;
    long recorded = 0;
    double busiest = 0;
    double reached = Double.POSITIVE_INFINITY;
    boolean atRest = true;
    Fault fault = null;
    for (int part = 0; part < reports.length; part++) {
      Block.Status status = reports[part].status();
      events += status.events();
      settled += reports[part].settled();
      redone += status.redone();
      recorded += status.recorded();
      double work = (double) (status.events() + status.redone());
      busiest = Math.max(busiest, work / Block.Rewindable.budget(layout, part));
      reached = Math.min(reached, status.reached());
      atRest &= status.next() == Double.POSITIVE_INFINITY;
      fault = Fault.first(fault, status.fault());
    }
    return new Standing(events, settled, redone, busiest, reached, atRest, recorded, fault);
  }
}
