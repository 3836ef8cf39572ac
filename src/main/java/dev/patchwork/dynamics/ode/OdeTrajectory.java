package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.environment.Timetable;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.space.Space;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * One run of the rate equations. It is cut into smooth spans, each of which ends at a time in the
 * timetable, at a row of a series, or where one of the {@link ConditionCrossings} changes.
 */
final class OdeTrajectory {
  private static final double FOREVER = 1e300;

  private static final int BISECTIONS = 50;

  /** What locating a change and starting again costs, in steps. */
  private static final int RESTART = 10;

  /**
   * A sample or change this close to a located one, relative to the time, counts as simultaneous.
   */
  private static final double SIMULTANEOUS = 1e-12;

  private final PointModel pointModel;
  private final double[] states;

  private final RateEquations equations;
  private final DormandPrinceStepper stepper;
  private final OdeWarnings warnings;
  private final ConditionCrossings conditions;
  private final Timetable timetable;

  private final StepBudget budget;
  private final OdeStop stop;
  private final Equilibrium equilibrium;
  private final double until;

  private double time;
  private int outcome = -1;
  private boolean resting;

  /** The next row of any series. */
  private double nextRow;

  /** The span under way, or null between two. */
  private @Nullable Span span;

  /** The latest step, while samples may still be taken from it. */
  private @Nullable TakenStep taken;

  /** The counts at {@link #time}, and an instant earlier if a condition has just changed. */
  private double[] counts;

  private double[] before;

  private record Span(double start, double end, double elapsed) {
    double length() {
      return Math.min(end - start, FOREVER);
    }
  }

  /**
   * A step from a time.
   *
   * @param validUntil before this time its interpolation is the trajectory
   * @param changed whether a condition changes in it, or a fault begins
   * @param last whether it reaches the end of its span
   */
  private record TakenStep(
      DormandPrinceStep step, double start, double validUntil, boolean changed, boolean last) {}

  /**
   * Does what happens at time 0; or, given a change, goes on with that from states that have had
   * all else of their time.
   */
  OdeTrajectory(
      TrialSetup setup,
      ContinuousRates rates,
      long key,
      Space space,
      double[] states,
      double from,
      @Nullable TimedChanges change) {
    time = from;

    this.states = states;

    pointModel = setup.pointModel();
    equations = new RateEquations(pointModel, rates, space, states);
    stepper = new DormandPrinceStepper(equations);
    warnings = new OdeWarnings(setup.model(), equations);
    conditions = new ConditionCrossings(setup, space.patches(), equations.scales());
    timetable = new Timetable(pointModel);
    timetable.start(key);
    until = setup.model().until();
    stop =
        new OdeStop(
            setup,
            change == null ? key : RandomStreams.derive(key, Double.doubleToLongBits(from)),
            states,
            equations,
            conditions,
            warnings);
    equilibrium = equations.equilibrium();
    counts = equations.counts();
    before = counts;
    budget = new StepBudget(counts.length);
    TimedChanges due = due();
    if (change != null) {
      conditions.remember(states);
    }
    endSpan(change == null ? due : change);
  }

  /** The coordinator has the same timetable, and gives out its changes. */
  private TimedChanges due() {
    return timetable.reach(time, change -> {});
  }

  /**
   * Puts the state at a time, after its interventions, into {@link #states}. What is asked for
   * never changes the steps that are taken.
   *
   * @param proceed is given the time after each step, and may say to return there
   * @return the time wanted, or an earlier one at which the run ended or was told to return
   */
  double advanceTo(double wanted, DoublePredicate proceed) {
    while (true) {
      boolean go = true;
      if (taken != null) {
        if (wanted < taken.validUntil) {
          double passed = wanted - taken.start;
          double length = taken.step.length();
          equations.load(taken.step.counts(passed < length ? Math.max(0, passed / length) : 1));
          return wanted;
        }
        finishStep(taken);
        go = proceed.test(time);
      }
      if (!go || (span == null && (wanted <= time || isOver()))) {
        equations.load(counts, outcome < 0 ? s -> false : conditions::isMortal);
        return Math.min(time, wanted);
      }
      takeStep();
    }
  }

  /** {@link PointModel#width} numbers for each patch, which the next call overwrites. */
  double[] states() {
    return states;
  }

  /** Whether the run ends at this time: at {@code run.until}, at an outcome, or at rest. */
  boolean endsAt(double reached) {
    return span == null && reached == time && isOver();
  }

  /** The outcome that ends the run at this time, or −1. */
  int outcomeAt(double reached) {
    return endsAt(reached) ? outcome : -1;
  }

  private boolean isOver() {
    return outcome >= 0 || time >= until || resting;
  }

  private void endSpan(TimedChanges due) {
    span = null;
    nextRow = equations.clock().beginSpan(time);
    equations.at(time);
    outcome = stop.settle(time, due, before, counts);
    resting |=
        outcome < 0
            && Double.isInfinite(Math.min(until, timetable.after(time)))
            && equilibrium.lasts(counts, time);
  }

  /** The ways in which the run so far may not mean what it seems, one sentence each. */
  List<RunWarning> warnings() {
    return warnings.warnings();
  }

  /** Steps towards the end of the span, as far as the first change of a condition or fault. */
  private void takeStep() {
    if (span == null) {
      span = new Span(time, Math.min(Math.min(until, nextRow), timetable.after(time)), 0);
      equations.at(time);
      stepper.restart(counts);
    }
    Span current = span;
    double left = current.length() - current.elapsed;
    double start = current.start + current.elapsed;
    DormandPrinceStep step = stepper.advance(start, left);
    boolean last = step.length() >= left;
    if (stopsWithin(step, start, current.end)) {
      taken = new TakenStep(step, start, time * (1 - SIMULTANEOUS), true, last);
      return;
    }
    span = new Span(current.start, current.end, current.elapsed + step.length());
    time =
        last && Double.isFinite(current.end)
            ? current.end
            : Math.min(current.end, current.start + span.elapsed);
    warnings.review(step, start, 1);
    equations.distrust(false);
    counts = step.counts(1);
    before = counts;
    taken = new TakenStep(step, start, time, false, last);
  }

  /** Rounding can leave a count a hair short of a threshold that it reaches at this very time. */
  private void catchUpWithTies() {
    double[] ahead = new double[counts.length];
    equations.derive(counts, ahead);
    Arrays.setAll(ahead, i -> counts[i] + ahead[i] * SIMULTANEOUS * time);
    equations.load(ahead, conditions::isMortal);
    if (conditions.anyChanged(states)) {
      counts = ahead;
    }
  }

  private void finishStep(TakenStep step) {
    Span ending = Objects.requireNonNull(span);
    double end = ending.end;
    taken = null;
    equations.at(time);
    warnings.reviewDeclines(stepper.declines(), counts, time);
    if (!step.changed) {
      spend(1 + RESTART * stepper.cuts());
      resting = Double.isInfinite(end) && (step.last || equilibrium.lasts(counts, time));
    }
    if (step.changed || step.last || resting) {
      spend(RESTART);
      if (!step.changed && time - ending.start > 2 * SIMULTANEOUS * time) {
        catchUpWithTies();
      }
      endSpan(time == end ? due() : TimedChanges.NONE);
    }
  }

  /** Takes a step up to the first change or fault within it, if there is one. */
  private boolean stopsWithin(DormandPrinceStep step, double start, double spanEnd) {
    double tie = SIMULTANEOUS * Math.max(1, start / step.length());
    FirstChangeSearch change = conditions.firstChange(step, states, tie);
    if (change.unsure()) {
      warnings.unsure(start);
    }
    double low = change.before();
    double high = Math.min(1, change.after());
    if (isFaulty(step, high)) {
      low = 0;
      for (int i = 0; i < BISECTIONS; i++) {
        double middle = low + (high - low) / 2;
        if (isFaulty(step, middle)) {
          high = middle;
        } else {
          low = middle;
        }
      }
    } else if (!change.found()) {
      return false;
    }
    warnings.review(step, start, high);
    time = Math.min(spanEnd, start + high * step.length());
    time = time < spanEnd * (1 - SIMULTANEOUS) ? time : spanEnd;

    before = step.counts(low);
    counts = step.counts(high);
    return true;
  }

  private boolean isFaulty(DormandPrinceStep step, double share) {
    equations.load(share == 1 ? step.to() : step.counts(share));
    return equations.fault(step.time(share)) != null;
  }

  private void spend(int steps) {
    if (budget.exhausted(steps, time, until)) {
      equations.load(counts);
      String problem =
          Double.isInfinite(until)
              ? "the deterministic limit meets no outcome and does not settle, so give run.until."
                  + " It may cycle or be too stiff: "
              : "the deterministic limit is too stiff, or switches too often, to reach run.until: ";
      throw new RunFailure(
          problem + QuickestProcess.of(equations, pointModel, states, time).message());
    }
  }
}
