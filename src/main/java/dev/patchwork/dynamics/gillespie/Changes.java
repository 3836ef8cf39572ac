package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.EventType;
import dev.patchwork.dynamics.Events;
import dev.patchwork.model.Reaction;
import java.util.List;

/** Turns patches' event records into {@link Block.Rewindable#changes changes to the totals}. */
final class Changes {
  private final List<EventType> types;
  private final double[] counts;
  private final double[] totals;
  private final Events changes = new Events();
  private double last = Double.NEGATIVE_INFINITY;

  Changes(Program program) {
    types = program.eventTypes();
    counts = new double[program.species];
    totals = new double[program.species];
  }

  /** Adds one patch, from its state at the window's start and its records. */
  void add(double[] state, int offset, Events records) {
    for (int s = 0; s < counts.length; s++) {
      counts[s] = state[offset + s];
      totals[s] += counts[s];
    }
    for (int r = 0; r < records.size(); r++) {
      EventType type = types.get(records.code(r));
      double time = records.time(r);
      if (records.neighbour(r) == Events.NOBODY) {
        for (Reaction.Change change : type.changes()) {
          int s = change.species();
          boolean sets = type.kind() == EventType.Kind.COUNT;
          changes.add(
              time,
              0,
              s,
              sets ? records.patch(r) : Events.NOBODY,
              sets ? records.amount(r) - counts[s] : change.amount());
        }
      }
      type.apply(records.amount(r), counts, 0);
      last = Math.max(last, time);
    }
  }

  Events finish() {
    for (int s = 0; s < totals.length; s++) {
      changes.add(Double.NEGATIVE_INFINITY, 0, s, Events.NOBODY, totals[s]);
    }
    changes.add(last, 0, 0, Events.NOBODY, 0);
    return changes;
  }
}
