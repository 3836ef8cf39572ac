package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a block's latest {@link BriefState brief states}. An outcome counts however briefly it
 * holds, so a replicate may have to end in them. Where no outcome could tell, nothing is kept.
 */
public final class BriefStates {
  private final int species;
  private final boolean beforeConditional;
  private final boolean beforeTimed;

  /** By patch × stages + stage. */
  private final Map<Integer, Entry> entries = new HashMap<>();

  private static final class Entry {
    final double time;
    final double[] before;
    final Runnable restore;
    final double[] difference;
    int interventions;

    Entry(double time, double[] before, Runnable restore) {
      this.time = time;
      this.before = before;
      this.restore = restore;
      difference = new double[before.length];
    }
  }

  /** Which interventions can hide an outcome: the conditional ones, and the timed ones. */
  public record Need(boolean conditional, boolean timed) {
    public static final Need NONE = new Need(false, false);

    public static Need of(Setup setup) {
      Set<Expression> read = new HashSet<>();
      setup.outcomes().forEach(outcome -> outcome.formula().forEachLeaf(read::add));
      Map<Boolean, Boolean> changes =
          setup.scenario().interventions().stream()
              .collect(
                  Collectors.toMap(
                      i -> i.trigger() instanceof Intervention.When,
                      i ->
                          Stream.concat(i.set().stream(), i.keep().stream())
                              .anyMatch(
                                  change ->
                                      change.target() instanceof Expression.Slot
                                          && read.contains(change.target())),
                      Boolean::logicalOr));
      // Where events have times of their own, the state before a timed intervention has lasted.
      boolean steps =
          setup.scenario().population() instanceof Lottery
              || setup.scenario().run().method() == Method.SDE;
      return new Need(
          changes.getOrDefault(true, false), steps && changes.getOrDefault(false, false));
    }

    public boolean any() {
      return conditional || timed;
    }
  }

  public BriefStates(int species, Need need) {
    this.species = species;
    beforeConditional = need.conditional();
    beforeTimed = need.timed();
  }

  /** Whether anything is ever kept. */
  public boolean active() {
    return beforeConditional || beforeTimed;
  }

  /**
   * Called ahead of each intervention.
   *
   * @param afterTimed whether a timed one has been applied to the patch at this instant
   */
  void before(
      int patch,
      double time,
      boolean timed,
      boolean afterTimed,
      double[] state,
      int offset,
      Supplier<Runnable> restorer) {
    if (timed) {
      entries.remove(key(patch, 1));
    }
    // The state that a scenario starts from is that after its interventions at time 0.
    boolean wanted = timed ? beforeTimed && !afterTimed && time > 0 : afterTimed || time > 0;
    int stage = afterTimed ? 1 : 0;
    if (wanted && entry(patch, stage, time) == null) {
      entries.put(
          key(patch, stage),
          new Entry(time, Arrays.copyOfRange(state, offset, offset + species), restorer.get()));
    }
  }

  /** Called with the state that each intervention leaves. */
  void after(int patch, double time, double[] state, int offset) {
    for (int stage = 0; stage < BriefState.STAGES; stage++) {
      Entry entry = entry(patch, stage, time);
      if (entry != null) {
        entry.interventions++;
        Arrays.setAll(entry.difference, s -> entry.before[s] - state[offset + s]);
      }
    }
  }

  /** The totals just before the interventions that an event in a patch has set off, if it has. */
  public double @Nullable [] totalsBefore(int patch, double time, double[] totals, int offset) {
    Entry entry = entry(patch, 0, time);
    if (entry == null) {
      return null;
    }
    double[] before = new double[species];
    Arrays.setAll(before, s -> totals[offset + s] + entry.difference[s]);
    return before;
  }

  public List<BriefState> at(double time) {
    if (entries.isEmpty()) {
      return List.of();
    }
    List<BriefState> states = new ArrayList<>();
    entries.forEach(
        (key, entry) -> {
          if (entry.time == time) {
            states.add(
                new BriefState(
                    key % BriefState.STAGES,
                    key / BriefState.STAGES,
                    entry.difference.clone(),
                    entry.interventions));
          }
        });
    return states;
  }

  /** Puts the patches back into their states of this time and stage. The replicate then ends. */
  public void restore(double time, int stage) {
    entries.forEach(
        (key, entry) -> {
          if (entry.time == time && key % BriefState.STAGES == stage) {
            entry.restore.run();
          }
        });
    clear();
  }

  /** For a patch that runs its window again. */
  public void forget(int patch) {
    for (int stage = 0; stage < BriefState.STAGES && !entries.isEmpty(); stage++) {
      entries.remove(key(patch, stage));
    }
  }

  public void clear() {
    if (!entries.isEmpty()) {
      entries.clear();
    }
  }

  private @Nullable Entry entry(int patch, int stage, double time) {
    Entry entry = entries.get(key(patch, stage));
    return entry != null && entry.time == time ? entry : null;
  }

  private static int key(int patch, int stage) {
    return patch * BriefState.STAGES + stage;
  }
}
