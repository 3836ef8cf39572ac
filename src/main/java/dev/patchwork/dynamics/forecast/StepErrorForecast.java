package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.environment.Timetable;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.Model;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.time.SampleTimes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Foresees the error of a method's steps in one replicate. It follows each kind of patch without
 * noise, through timed interventions and the environment's course. Its own steps are as long as
 * accuracy allows, so a short window does not shorten its reach.
 */
public final class StepErrorForecast {
  private static final int MOST_STEPS = 20_000;

  /** With more pieces the rates vary so much in a step that their means would hide errors. */
  private static final int STEADY_PIECES = 8;

  private final TrialSetup setup;
  private final Model model;
  private final MethodSteps method;
  private final NoiselessSteps steps;
  private final List<PatchCourse> courses = new ArrayList<>();
  private final KindMigration migration;
  private final double until;
  private final long budget;
  private long overhead;
  private int attempts;

  private double time;
  private double nextLength;
  private StepMiss worst = StepMiss.NONE;

  private StepErrorForecast(TrialSetup setup, MethodSteps method, long replicateKey, long budget) {
    this.setup = setup;
    this.method = method;
    this.budget = budget;
    model = setup.model();
    ContinuousRates rateLaws = new ContinuousRates(setup.pointModel(), Reaction::propensity);
    steps = new NoiselessSteps(setup, rateLaws);
    for (PatchKind kind : PatchKind.of(setup, replicateKey, rateLaws)) {
      courses.add(new PatchCourse(kind, model.species().size(), steps, method));
    }
    migration = new KindMigration(model.space(), courses, model.species().size());
    // After a burn-in all depends on the mutant's luck.
    until =
        Math.min(
            model.until(),
            setup.goal().awaitsChange()
                ? setup.goal().change().orElseThrow().time()
                : Double.POSITIVE_INFINITY);
    nextLength = model.numerics().window().orElse(Math.min(1, until) / 1000);
  }

  /**
   * The worst miss, if it is too large.
   *
   * @param replicateKey decides the patches' draws and the environment's course
   * @param budget the most rates to evaluate, about
   */
  public static Optional<StepMiss> of(
      TrialSetup setup, MethodSteps method, SampleTimes samples, long replicateKey, long budget) {
    StepErrorForecast forecast = new StepErrorForecast(setup, method, replicateKey, budget);
    try {
      if (Double.isFinite(method.exactBelow()) || forecast.migration.followsLinks()) {
        forecast.follow(samples, replicateKey);
      }
    } catch (Interventions.Impossible | RunFailure e) {
      // The run will say so if a real patch meets it, and what was found until then stands.
    }
    return Optional.of(forecast.worst).filter(miss -> miss.size() > 1);
  }

  private void follow(SampleTimes samples, long replicateKey) throws Interventions.Impossible {
    Interventions interventions = new Interventions(setup.pointModel());
    RepeatableEffects effects = new RepeatableEffects(model.interventions(), replicateKey);

    Timetable timetable = new Timetable(setup.pointModel());
    timetable.start(replicateKey);
    // The largest error, sampled or not, in each half of the work, and when the first half ends.
    StepMiss[] halves = {worst, worst};
    double halfway = 0;
    double lastChange = 0;
    double sample = 0;
    while (true) {
      TimedChanges due = timetable.reach(time, change -> {});
      lastChange = due.any() ? time : lastChange;
      for (PatchCourse course : courses) {
        if (!course.intervene(interventions, due, time, effects)) {
          return;
        }
      }
      // A sample shows what the interventions of its instant leave.
      boolean over = time >= until || (time > 0 && setup.isDecidedIfEverywhere(meanState()));
      worst = over || sample == time ? worst.orLarger(missed(time)) : worst;
      if (over) {
        return;
      }
      if (spent() >= 1 || time + nextLength > Double.MAX_VALUE / 4) {
        extrapolate(halves[0], halves[1], halfway);
        return;
      }
      int half = spent() < 0.5 ? 0 : 1;
      sample = samples.after(time);
      double change = timetable.after(time);
      step(Math.min(until, change), change - lastChange);
      StepMiss miss = missed(Math.min(sample, time));
      worst = sample < time ? worst.orLarger(miss) : worst;
      halves[half] = halves[half].orLarger(miss);
      halfway = half == 0 ? time : halfway;
    }
  }

  private double spent() {
    return Math.max((double) attempts / MOST_STEPS, (double) (steps.work() + overhead) / budget);
  }

  /** An error in the spread lasts, and one that is still growing is taken to go on in a line. */
  private void extrapolate(StepMiss earlier, StepMiss later, double halfway) {
    worst = worst.orLarger(missedSpread(time));
    if (later.size() > 1.2 * earlier.size()) {
      double end = Double.isFinite(until) ? until : time;
      double growth = (later.size() - earlier.size()) * (end - time) / (time - halfway);
      worst = worst.orLarger(later.extrapolatedTo(end, later.size() + growth));
    }
  }

  private void step(double limit, double room) {
    while (true) {
      double end = Math.min(limit, method.end(time, nextLength));
      steps.span(time, end);
      attempts++;
      List<PatchCourse.Attempt> tried = courses.stream().map(PatchCourse::attempt).toList();
      double excess =
          tried.stream()
              .mapToDouble(PatchCourse.Attempt::excess)
              .reduce(migration.excess(), Math::max);
      double length = end - time;
      nextLength = length * (excess < 9 ? Math.min(2, 0.9 / excess) : 0.1);
      if (excess <= 1 || method.end(time, nextLength) >= end || spent() >= 1) {
        nextLength = Math.min(nextLength, length * (steps.pieces() > STEADY_PIECES ? 0.7 : 2));
        for (int i = 0; i < courses.size(); i++) {
          overhead += courses.get(i).overhead();
          courses.get(i).take(tried.get(i), time, length, room);
        }
        migration.move(
            Math.min(room, method.hopWindow()) / length,
            Math.min(room, method.splitWindow()) / length);
        time = end;
        return;
      }
    }
  }

  private double[] meanState() {
    double[] mean = courses.get(0).rough.clone();
    for (int s = 0; s < model.species().size(); s++) {
      mean[s] = 0;
      for (PatchCourse course : courses) {
        mean[s] += course.kind.share() * course.rough[s];
      }
    }
    return mean;
  }

  private StepMiss missed(double when) {
    double[] means = meanState();
    StepMiss largest = missedSpread(when);
    for (PatchCourse course : courses) {
      largest = largest.orLarger(course.missedCount(model.species(), means, name(course), when));
    }
    return largest;
  }

  private StepMiss missedSpread(double when) {
    double[] means = meanState();
    return courses.stream()
        .map(course -> course.missedSpread(model.species(), means, name(course), when))
        .reduce(StepMiss.NONE, StepMiss::orLarger);
  }

  private String name(PatchCourse course) {
    return courses.size() == 1 ? "" : model.space().name(course.kind.patch());
  }
}
