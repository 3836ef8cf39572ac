package dev.patchwork.dynamics.time;

import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Interval;
import dev.patchwork.model.time.TimeSlots;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Bounds localised formulas over a stretch of time, at one patch's state. For one thread. */
public final class TimeBounds {
  /** Stands for all the future. Formulas such as time² would overflow at the largest double. */
  public static final double FOREVER = 1e100;

  private final TimeSlots time;
  private final BoundsProgram.Machine machine;

  /** The bounds of the time slots, and then the other slots that the formulas read. */
  private final double[] cells;

  private final List<Integer> copied = new ArrayList<>();

  public TimeBounds(TimeSlots time, List<Expression> formulas, double[] parameters) {
    this.time = time;
    Map<Integer, Integer> places = new HashMap<>();
    machine =
        new BoundsProgram(
            formulas,
            parameters,
            leaf -> {
              int slot = ((Expression.Slot) leaf).index();
              if (time.contains(leaf)) {
                return new BoundsProgram.Cells(
                    2 * (slot - time.first()), 2 * (slot - time.first()) + 1);
              }
              if (places.putIfAbsent(slot, 2 * time.count() + copied.size()) == null) {
                copied.add(slot);
              }
              int cell = places.getOrDefault(slot, 0);
              return new BoundsProgram.Cells(cell, cell);
            })
        .new Machine();
    cells = new double[2 * time.count() + copied.size()];
  }

  /** Whether the formulas are the same in every patch and state. */
  public boolean readsOnlyTime() {
    return copied.isEmpty();
  }

  /** Takes a patch's state, and the times, both included. */
  public void during(double from, double to, double[] state, int offset) {
    for (int i = 0; i < copied.size(); i++) {
      cells[2 * time.count() + i] = state[offset + copied.get(i)];
    }
    for (int i = 1; i < time.count(); i++) {
      time.series().get(i - 1).bounds(from, to, cells, 2 * i);
    }
    if (time.count() > 0) {
      cells[0] = from;
      cells[1] = to;
    }
  }

  /** The result is overwritten by the next call. */
  public Interval of(int formula) {
    return machine.bounds(formula, cells, 0);
  }
}
