package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.EventType;
import java.util.List;

/** Turns patches' event records into {@link Block.Rewindable#changes changes to the totals}. */
final class TotalsTrace {
  private final List<EventType> types;
  private final double[] counts;
  private final double[] totals;
  private final KernelModel model;

  /** The share of the patch in hand in each sum that outcomes read. */
  private final double[] shares;

  private final EventRecords changes = new EventRecords();
  private double last = Double.NEGATIVE_INFINITY;

  TotalsTrace(KernelModel model) {
    this.model = model;
    shares = new double[model.setup.model().measures()];
    types = model.codes.eventTypes();
    counts = new double[model.species];
    totals = new double[model.species];
  }

  /** Adds one patch, from its state at the window's start and its records. */
  void add(int patch, double[] state, int offset, EventRecords records) {
    for (int slot : model.watchedTerms) {
      shares[slot] = 0;
      share(
          Double.NEGATIVE_INFINITY,
          slot,
          model.setup.pointModel().evaluate(model.setup.patchTerm(slot), patch, 0, state, offset));
    }
    for (int s = 0; s < counts.length; s++) {
      counts[s] = state[offset + s];
      totals[s] += counts[s];
    }
    for (int r = 0; r < records.size(); r++) {
      if (records.code(r) < 0) {
        share(records.time(r), ~records.code(r), records.amount(r));
        continue;
      }
      EventType type = types.get(records.code(r));
      double time = records.time(r);
      if (type.kind() != EventType.Kind.DEPARTURE && type.kind() != EventType.Kind.ARRIVAL) {
        for (Reaction.Change change : type.changes()) {
          int s = change.species();
          boolean sets = type.kind() == EventType.Kind.COUNT;
          changes.add(
              time,
              0,
              s,
              sets ? records.patch(r) : EventRecords.NOBODY,
              sets ? records.amount(r) - counts[s] : change.amount() * records.amount(r));
        }
      }
      type.apply(records.amount(r), counts, 0);
      last = Math.max(last, time);
    }
  }

  /** Notes a step that left no record. */
  void reach(double time) {
    last = Math.max(last, time);
  }

  private void share(double time, int slot, double value) {
    if (value != shares[slot]) {
      changes.add(time, -1, slot, EventRecords.NOBODY, shares[slot]);
      changes.add(time, 1, slot, EventRecords.NOBODY, value);
      shares[slot] = value;
    }
  }

  EventRecords finish() {
    for (int s = 0; s < totals.length; s++) {
      changes.add(Double.NEGATIVE_INFINITY, 0, s, EventRecords.NOBODY, totals[s]);
    }
    changes.add(last, 0, 0, EventRecords.NOBODY, 0);
    return changes;
  }
}
