package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.environment.Timetable;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.SampleTimes;
import dev.patchwork.model.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Foresees the error of a method's steps in one replicate. It follows each kind of patch without
 * noise, through timed interventions and the environment's course, with all migrants in one pool.
 * Its own steps are as long as accuracy allows, so a short window does not shorten its reach.
 */
public final class StepErrorForecast {
  private static final int MOST_STEPS = 20_000;

  /** With more pieces the rates vary so much in a step that their means would hide errors. */
  private static final int STEADY_PIECES = 8;

  private final TrialSetup setup;
  private final Scenario scenario;
  private final MethodSteps method;
  private final NoiselessSteps steps;
  private final List<PatchCourse> courses = new ArrayList<>();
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
    scenario = setup.scenario();
    ContinuousRates rateLaws = new ContinuousRates(setup.pointModel(), Reaction::propensity);
    steps = new NoiselessSteps(setup, rateLaws);
    for (PatchKind kind : PatchKind.of(setup, replicateKey, rateLaws)) {
      courses.add(new PatchCourse(kind, scenario.species().size(), steps, method));
    }
    nextLength = scenario.run().window().orElse(Math.min(1, scenario.run().until()) / 1000);
  }

  /**
   * The worst miss, if it is too large.
   *
   * @param replicateKey decides the patches' draws and the environment's course
   * @param budget the most rates to evaluate, about
   */
  public static Optional<StepMiss> of(
      TrialSetup setup, MethodSteps method, long replicateKey, long budget) {
    StepErrorForecast forecast = new StepErrorForecast(setup, method, replicateKey, budget);
    try {
      forecast.follow(replicateKey);
    } catch (Interventions.Impossible | RunFailure e) {
      // The run will say so if a real patch meets it, and what was found until then stands.
    }
    return Optional.of(forecast.worst).filter(miss -> miss.size() > 1);
  }

  private void follow(long replicateKey) throws Interventions.Impossible {
    Interventions interventions = new Interventions(setup.pointModel());
    RepeatableEffects effects = new RepeatableEffects(scenario.interventions(), replicateKey);
    SampleTimes samples = SampleTimes.of(scenario);
    Timetable timetable = new Timetable(setup.pointModel());
    timetable.start(replicateKey);
    double until = scenario.run().until();
    // The largest error, sampled or not, in each half of the work, and when the first half ends.
    StepMiss[] halves = {worst, worst};
    double halfway = 0;
    double lastChange = 0;
    StepMiss miss = worst;
    while (time < until && spent() < 1 && time + nextLength < Double.MAX_VALUE / 4) {
      TimedChanges due = timetable.reach(time, change -> {});
      lastChange = due.any() ? time : lastChange;
      for (PatchCourse course : courses) {
        if (!course.intervene(interventions, due, time, effects)) {
          worst = worst.orLarger(miss);
          return;
        }
      }
      int half = spent() < 0.5 ? 0 : 1;
      double sample = samples.after(time);
      double change = timetable.after(time);
      step(Math.min(until, change), change - lastChange);
      miss = largest(this::missedCount).orLarger(largest(this::missedSpread));
      boolean over = time >= until || setup.isDecidedIfEverywhere(meanState());
      worst = over || sample <= time ? worst.orLarger(miss) : worst;
      if (over) {
        return;
      }
      halves[half] = halves[half].orLarger(miss);
      halfway = half == 0 ? time : halfway;
    }
    extrapolate(halves[0], halves[1], halfway);
  }

  private double spent() {
    return Math.max((double) attempts / MOST_STEPS, (double) (steps.work() + overhead) / budget);
  }

  /** An error in the spread lasts, and one that is still growing is taken to go on in a line. */
  private void extrapolate(StepMiss earlier, StepMiss later, double halfway) {
    worst = worst.orLarger(largest(this::missedSpread));
    double until = scenario.run().until();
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
      double excess = tried.stream().mapToDouble(PatchCourse.Attempt::excess).max().orElseThrow();
      double length = end - time;
      nextLength = length * (excess < 9 ? Math.min(2, 0.9 / excess) : 0.1);
      if (excess <= 1 || method.end(time, nextLength) >= end || spent() >= 1) {
        nextLength = Math.min(nextLength, length * (steps.pieces() > STEADY_PIECES ? 0.7 : 2));
        for (int i = 0; i < courses.size(); i++) {
          overhead += courses.get(i).overhead();
          courses.get(i).take(tried.get(i), time, length, room);
        }
        migrate();
        time = end;
        return;
      }
    }
  }

  /** Each kind gives its migrants to a pool, and gets as many from it as any other. */
  private void migrate() {
    for (int s = 0; courses.size() > 1 && s < scenario.species().size(); s++) {
      double roughPool = 0;
      double accuratePool = 0;
      for (PatchCourse course : courses) {
        double outflow = scenario.space().outflow(course.kind.patch());
        double leaving = -StrictMath.expm1(-course.hops[s] * outflow);
        roughPool += course.kind.share() * leaving * course.rough[s];
        accuratePool += course.kind.share() * leaving * course.accurate[s];
        course.rough[s] *= 1 - leaving;
        course.accurate[s] *= 1 - leaving;
        course.scaleDeviation(s, 1 - leaving * (1 - course.kind.share()));
      }
      for (PatchCourse course : courses) {
        course.rough[s] += roughPool;
        course.accurate[s] += accuratePool;
      }
    }
  }

  private double[] meanState() {
    double[] mean = courses.get(0).rough.clone();
    for (int s = 0; s < scenario.species().size(); s++) {
      mean[s] = 0;
      for (PatchCourse course : courses) {
        mean[s] += course.kind.share() * course.rough[s];
      }
    }
    return mean;
  }

  private StepMiss largest(Function<PatchCourse, StepMiss> measure) {
    return courses.stream().map(measure).reduce(StepMiss.NONE, StepMiss::orLarger);
  }

  private StepMiss missedCount(PatchCourse course) {
    return course.missedCount(scenario.species(), name(course), time);
  }

  private StepMiss missedSpread(PatchCourse course) {
    return course.missedSpread(scenario.species(), name(course), time);
  }

  private String name(PatchCourse course) {
    return courses.size() == 1 ? "" : scenario.space().name(course.kind.patch());
  }
}
