package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.steps.Paces.Kind;
import dev.patchwork.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Chooses where all patches of a replicate stop next, and which stops are exchanges. An exchange
 * lies at the middle of its window, and no window holds a timed change. Each choice follows from
 * the state before it, so no step is ever rejected, which would bias the result.
 *
 * <p>At a stop: while {@link #wantsLook}, the blocks measure their paces for {@link #see}. Then
 * {@link #plan}.
 */
public final class Stepper {
  private static final double NEVER = Double.POSITIVE_INFINITY;
  private static final double UNSET = -1;

  /**
   * The state's numbers: the next stop, the next exchange and its window, and the time up to which
   * hops are planned.
   */
  private static final int STOP = 0;

  private static final int EXCHANGE = 1;
  private static final int WINDOW = 2;
  private static final int HOPPED = 3;

  /**
   * When patches last began to fill, and up to when the paces hold and how far ahead the next are
   * measured.
   */
  private static final int ORIGIN = 4;

  private static final int SEEN_TO = 5;
  private static final int SPAN = 6;

  /**
   * The stops until the next look and between the last two, the step allowed at the last, and its
   * time.
   */
  private static final int LOOK_IN = 7;

  private static final int LOOK_EVERY = 8;
  private static final int ALLOWED = 9;
  private static final int LOOKED = 10;

  /**
   * Then the paces' maxima, the sums of their rows, and the variance that each watched total has
   * gathered.
   */
  private static final int MAXIMA = 11;

  private static final int SUMS = MAXIMA + Paces.KINDS;

  private final StepNeeds needs;
  private final BlockLayout layout;
  private final StepLog log;
  private final @Nullable OutcomeClearance clearance;
  private final ToDoubleFunction<Kind> pace;
  private final boolean timed;
  private final boolean movedByEnvironment;
  private final int rarestLooks;

  /** The user's longest step, and the length of which windows are halves, quarters and so on. */
  private final double longest;

  private final double unit;
  private final int gathered;
  private final double[] v;

  public Stepper(StepNeeds needs, BlockLayout layout, StepLog log) {
    this.needs = needs;
    this.layout = layout;
    this.log = log;
    Model model = needs.setup.model();
    clearance = needs.thresholds.isEmpty() ? null : new OutcomeClearance(needs);
    timed = model.readsTime();
    movedByEnvironment = model.movement().stream().anyMatch(model::readsEnvironment);
    rarestLooks =
        needs.reactions && !ReactionSteps.thresholds(needs).isEmpty()
            ? 1
            : needs.watchful
                ? 2
                : needs.reactions || clearance != null ? 4 : needs.strict ? 16 : 64;
    longest = model.numerics().window().orElse(NEVER);
    unit = model.numerics().window().orElse(1);
    gathered = SUMS + Paces.ROW * needs.watched.length;
    v = new double[gathered + needs.watched.length];
    pace = kind -> v[MAXIMA + kind.ordinal()];
  }

  /** All that it knows, for saving and loading. */
  public double[] state() {
    return v;
  }

  public void start(double time) {
    Arrays.fill(v, 0);
    v[EXCHANGE] = UNSET;
    v[HOPPED] = UNSET;
    v[SPAN] = unit;
    v[LOOKED] = time;
    v[STOP] = time;
    v[ORIGIN] = time;
  }

  /** Goes on from the state of another goal's steps, whose totals are not these. */
  public void load(double[] state, double time) {
    start(time);
    System.arraycopy(
        state, 0, v, 0, state.length == v.length ? v.length : Math.min(SUMS, state.length));
  }

  /** Makes a stop of the present time, at which the paces are measured afresh. */
  public void lookAgain(double time) {
    v[STOP] = time;
    v[LOOK_IN] = 0;
    v[LOOK_EVERY] = 0;
  }

  /** Makes a stop of a time at which the patches are changed from outside. */
  public void disturb(double time, TimedChanges due) {
    lookAgain(time);
    if (due.interventions().length > 0 || due.hasTransfers() || movedByEnvironment) {
      v[ORIGIN] = time;
    }
  }

  public double stop() {
    return v[STOP];
  }

  /** The window whose hops are made at the next stop; 0 if that is no exchange. */
  public double window() {
    return v[EXCHANGE] == v[STOP] ? v[WINDOW] : 0;
  }

  public boolean wantsLook(double time) {
    return v[LOOK_IN] <= 0 || (timed && Math.max(time, v[HOPPED]) >= v[SEEN_TO]);
  }

  /** The end of the stretch that a look at this time is to cover. */
  public double lookTo(double time) {
    double from = Math.max(time, v[HOPPED]);
    return Math.min(Double.MAX_VALUE, from + Math.max(v[SPAN], shortest(from)));
  }

  /** Takes in the paces of each block. */
  public void see(double time, List<Paces> blocks) {
    double hopsBefore = pace.applyAsDouble(Kind.HOPS);
    gather(time);
    double cycling = pace.applyAsDouble(Kind.CYCLING);
    Arrays.fill(v, SUMS, gathered, 0);
    System.arraycopy(Paces.overAll(blocks), 0, v, MAXIMA, Paces.KINDS);
    v[MAXIMA + Kind.CYCLING.ordinal()] = Math.max(cycling, pace.applyAsDouble(Kind.CYCLING));
    // In order of patch, so that no layout changes a sum.
    int row = gathered - SUMS;
    for (int patch = 0; row > 0 && patch < needs.setup.model().space().patches(); patch++) {
      double[] rows = blocks.get(layout.block(patch)).rows();
      for (int i = 0; i < row; i++) {
        v[SUMS + i] += rows[layout.index(patch) * row + i];
      }
    }
    if (pace.applyAsDouble(Kind.SWITCHED_FILLING) * v[SPAN] > needs.tolerance
        && v[SPAN] > shortest(time)) {
      // Movement starts or stops somewhere in the stretch, which bisection finds.
      v[SPAN] /= 2;
      v[MAXIMA + Kind.HOPS.ordinal()] = hopsBefore;
      v[LOOK_IN] = 0;
      return;
    }
    v[ORIGIN] = pace.applyAsDouble(Kind.HOPS) > 4 * hopsBefore ? time : v[ORIGIN];
    // A species that starts with few has not drifted there.
    log.scarce(
        (int)
                pace.applyAsDouble(
                    clearance == null || time == v[ORIGIN] ? Kind.SCARCE : Kind.HINGING)
            - 1,
        time);
    double allowed = Math.min(longestWindow(time), longestStep());
    v[LOOK_EVERY] =
        allowed < 0.8 * v[ALLOWED] ? 1 : Math.max(1, Math.min(rarestLooks, 2 * v[LOOK_EVERY]));
    if (needs.sharp) {
      // Counts that change may run into a bend.
      v[LOOK_EVERY] =
          Math.max(
              1,
              Math.min(
                  v[LOOK_EVERY], Math.floor(0.1 / (pace.applyAsDouble(Kind.CHANGE) * allowed))));
    }
    v[LOOK_IN] = v[LOOK_EVERY];
    v[ALLOWED] = allowed;
    v[SEEN_TO] = lookTo(time);
    v[SPAN] = Math.min(Math.min(4 * v[SPAN], 2 * v[LOOK_EVERY] * allowed), Double.MAX_VALUE);
  }

  /**
   * Chooses the next stop.
   *
   * @param change the next timed change
   * @param resting whether nothing can happen before that
   */
  public void plan(double time, double change, double[] totals, boolean resting) {
    v[LOOK_IN]--;
    if (v[EXCHANGE] <= time || resting) {
      v[EXCHANGE] = UNSET;
      v[HOPPED] = resting ? UNSET : v[HOPPED];
    }
    if (resting) {
      v[STOP] = change;
      return;
    }
    if (v[EXCHANGE] == UNSET && needs.windows && change > v[HOPPED]) {
      planWindow(time, Math.min(change, timed ? v[SEEN_TO] : NEVER));
    }
    double target =
        v[EXCHANGE] != UNSET
            ? Math.min(change, v[EXCHANGE])
            : Math.min(change, timed ? v[SEEN_TO] : NEVER);
    double step = longestStep();
    step =
        clearance == null
            ? step
            : clearance.longest(Math.min(step, target - time), totals, v, SUMS);
    step = Math.max(step, shortest(time));
    double parts = Math.ceil((target - time) / step * (1 - 1e-9));
    // The last few steps ahead of the target share what is left.
    v[STOP] = parts > 1 ? time + (parts < 4 ? (target - time) / parts : step) : target;
    if (needs.reactions) {
      log.step(v[STOP] - time);
    }
  }

  /** Windows end at multiples of their length, so at the times that a user's window marks. */
  private void planWindow(double time, double limit) {
    double start = v[HOPPED] == UNSET ? time : v[HOPPED];
    double most = longestWindow(start);
    if (most == NEVER) {
      v[HOPPED] = UNSET;
      return;
    }
    most =
        Math.min(
            most,
            WindowLimits.whileFilling(needs, pace.applyAsDouble(Kind.FILLING), start - v[ORIGIN]));
    double length = Math.scalb(unit, Math.getExponent(Math.max(most, shortest(start)) / unit));
    double end = (Math.floor(start / length + 0.01) + 1) * length;
    end = end > limit - 0.01 * length ? limit : end;
    v[WINDOW] = Math.abs(end - start - length) < 1e-9 * length ? length : end - start;
    v[EXCHANGE] = Math.max(Math.nextUp(time), start + (end - start) / 2);
    v[HOPPED] = end;
    if (!needs.reactions) {
      log.step(v[WINDOW]);
    }
  }

  private double longestWindow(double time) {
    double most = needs.windows ? WindowLimits.longest(needs, pace, time) : NEVER;
    return most == NEVER ? NEVER : Math.min(most, longest);
  }

  /** Without a threshold in sight. Paces that bound the totals hold for about one turnover. */
  private double longestStep() {
    return needs.reactions
        ? Math.min(
            longest,
            1
                / Math.max(
                    pace.applyAsDouble(Kind.STEPS),
                    Linearisation.stepsFor(pace.applyAsDouble(Kind.CYCLING), v[LOOKED])))
        : clearance == null
            ? NEVER
            : 0.25
                / Math.max(pace.applyAsDouble(Kind.TURNOVER) / 2, pace.applyAsDouble(Kind.CHANGE));
  }

  /** What doubles still resolve. */
  private static double shortest(double time) {
    return Math.max(0x1p-44 * time, 0x1p-900);
  }

  private void gather(double time) {
    for (int i = 0; i < needs.watched.length; i++) {
      v[gathered + i] += v[SUMS + Paces.ROW * i + 2] * (time - v[LOOKED]);
    }
    v[LOOKED] = time;
  }

  /** Tells the log how many individuals or events an outcome of Gaussian steps rests on. */
  public void ended(int outcome, double time, double[] totals) {
    if (!needs.reactions) {
      return;
    }
    gather(time);
    double fewest = NEVER;
    int of = -1;
    for (int i = 0; i < needs.watched.length; i++) {
      int slot = needs.watched[i];
      double events =
          totals[slot] < ReactionSteps.FEW
              ? v[gathered + i]
              : Math.min(v[gathered + i], totals[slot]);
      if (slot < needs.setup.model().species().size() && v[gathered + i] > 0 && events < fewest) {
        fewest = events;
        of = slot;
      }
    }
    log.decided(outcome, of, fewest, time);
  }
}
