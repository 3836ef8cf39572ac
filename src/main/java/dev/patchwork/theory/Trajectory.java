package dev.patchwork.theory;

import dev.patchwork.dynamics.Fault;
import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.Setup;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.Space;
import dev.patchwork.model.Timetable;
import dev.patchwork.model.World;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.ode.sampling.StepInterpolator;

/**
 * One run of the rate equations. It is cut into smooth spans, each of which ends at a timed
 * intervention or where one of the {@link Conditions} changes.
 */
final class Trajectory implements Interventions.Patch {
  /** A step is searched for a change of condition at this many points; in a large system, two. */
  private static final int PROBES = 8;

  private static final int LARGE = 1000;
  private static final int BISECTIONS = 50;

  /** What locating a change and starting again costs, in steps. */
  private static final int RESTART = 10;

  /** A sample this close to a located change, relative to the time, counts as simultaneous. */
  private static final double SIMULTANEOUS = 1e-12;

  private final World world;
  private final double[] states;
  private final Ode.Observer observer;
  private final RateEquations equations;
  private final Conditions conditions;
  private final Timetable timetable;
  private final Effort effort;
  private final double until;

  private double time;
  private double spanStart;
  private double spanEnd;
  private byte[] signs = new byte[0];
  private boolean finished;
  private boolean intervened;

  /** The counts at {@link #time}, and an instant earlier if a condition has just changed. */
  private double[] counts;

  private double[] before;

  Trajectory(Setup setup, Space space, double[] states, Ode.Observer observer) {
    this.states = states;
    this.observer = observer;
    world = setup.world();
    equations = new RateEquations(world, space, states, new int[0]);
    conditions = new Conditions(setup, space.patches());
    timetable = new Timetable(setup.scenario().interventions());
    effort = new Effort(equations.getDimension());
    until = setup.scenario().run().until();
    counts = equations.counts();
    before = counts;
  }

  Ode.End run() {
    int outcome = settle(timetable.due(0));
    while (outcome < 0 && time < until && !finished) {
      spanStart = time;
      spanEnd = Math.min(until, timetable.after(time));
      if (Double.isInfinite(spanEnd) && equations.atRest(counts)) {
        break;
      }
      equations.load(counts, 0);
      Stepper.integrate(equations, spanEnd - spanStart, this::step);
      spend(RESTART);
      outcome = settle(time == spanEnd ? timetable.due(time) : new int[0]);
    }
    equations.load(counts, outcome < 0 ? 0 : RateEquations.EXTINCT);
    return new Ode.End(time, outcome, states);
  }

  /** Does all that happens at the present time, and returns the outcome or −1. */
  private int settle(int[] due) {
    equations.load(before, RateEquations.EXTINCT);
    double[] earlier = states.clone();
    equations.load(counts, RateEquations.EXTINCT);
    // An outcome that the flow itself meets comes before the interventions of that instant.
    int outcome = time > 0 && due.length == 0 ? conditions.outcome(earlier, states) : -1;
    if (outcome < 0) {
      intervene(due, earlier);
      outcome = conditions.outcome(states, states);
    }
    signs = conditions.signs(time, states);
    equations.load(counts, outcome < 0 ? 0 : RateEquations.EXTINCT);
    equations.distrust(true);
    Fault fault = outcome < 0 ? equations.fault(time) : null;
    if (fault != null) {
      throw new RunFailure(fault.message());
    }
    while (observer.next() <= time) {
      observer.at(observer.next(), states);
    }
    return outcome;
  }

  private void intervene(int[] due, double[] earlier) {
    if (world.scenario().interventions().isEmpty()) {
      return;
    }
    Interventions interventions = new Interventions(world);
    int species = world.scenario().species().size();
    for (int patch = 0; patch < counts.length / species; patch++) {
      int offset = patch * world.width();
      int[] fleeting = conditions.fleeting(patch, time, earlier, states);
      int[] all = IntStream.concat(IntStream.of(fleeting), IntStream.of(due)).toArray();
      intervened = false;
      try {
        interventions.apply(all, patch, time, states, offset, this);
      } catch (Interventions.Impossible e) {
        throw new RunFailure(Fault.of(world, e.reason(), patch, time, states, offset).message(), e);
      }
      if (intervened) {
        System.arraycopy(states, offset, counts, patch * species, species);
      }
    }
  }

  @Override
  public double thin(double count, double probability) {
    return count * probability;
  }

  @Override
  public void applied(int intervention) {
    intervened = true;
  }

  /** Takes an accepted step up to its end, or up to the first change within it. */
  private boolean step(StepInterpolator step, boolean last) {
    double from = step.getPreviousTime();
    double to = step.getCurrentTime();
    int probes = conditions.isEmpty() ? 1 : counts.length > LARGE ? 2 : PROBES;
    double low = from;
    for (int probe = 1; probe <= probes; probe++) {
      double high = probe == probes ? to : from + (to - from) * probe / probes;
      if (changed(step, high)) {
        locate(step, low, high);
        return false;
      }
      low = high;
    }
    equations.distrust(false);
    time = last && Double.isFinite(spanEnd) ? spanEnd : Math.min(spanEnd, spanStart + to);
    sample(step, time);
    counts = Stepper.counts(step, to).clone();
    before = counts;
    spend(1);
    finished =
        !observer.proceed(time)
            || (Double.isInfinite(spanEnd) && (last || equations.atRest(counts)));
    return !finished;
  }

  private boolean changed(StepInterpolator step, double elapsed) {
    double[] there = Stepper.counts(step, elapsed);
    equations.load(there, 0);
    if (equations.fault(spanStart + elapsed) != null) {
      return true;
    }
    if (conditions.isEmpty()) {
      return false;
    }
    equations.load(there, RateEquations.EXTINCT);
    return !Arrays.equals(signs, conditions.signs(spanStart + elapsed, states));
  }

  /** Bisects, since a condition is a jump and has no slope to follow. */
  private void locate(StepInterpolator step, double from, double to) {
    double low = from;
    double high = to;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = low + (high - low) / 2;
      if (changed(step, middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    time = Math.min(spanEnd, spanStart + high);
    sample(step, time * (1 - SIMULTANEOUS));
    before = Stepper.counts(step, low).clone();
    counts = Stepper.counts(step, high).clone();
    finished = !observer.proceed(time);
  }

  private void sample(StepInterpolator step, double end) {
    for (double wanted = observer.next(); wanted < end; wanted = observer.next()) {
      equations.load(Stepper.counts(step, wanted - spanStart), 0);
      observer.at(wanted, states);
    }
  }

  private void spend(int steps) {
    if (effort.exhausted(steps, time, until)) {
      equations.load(counts, 0);
      String problem =
          Double.isInfinite(until)
              ? "the deterministic limit meets no outcome and does not settle, so give run.until."
                  + " It may cycle or be too stiff: "
              : "the deterministic limit is too stiff, or switches too often, to reach run.until: ";
      throw new RunFailure(problem + equations.quickest(time).message());
    }
  }
}
