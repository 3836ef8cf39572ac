package dev.patchwork.curves;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.ode.OdeSolver;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.report.JsonObject;
import dev.patchwork.report.PackedNumbers;
import dev.patchwork.report.ReportedRun;
import dev.patchwork.report.TimeCourse;
import java.util.List;
import java.util.Optional;

/**
 * The deterministic limit beside a stochastic run. Its cost is bounded by counting work and never
 * by the clock, so that the page is the same on every machine.
 */
final class DeterministicCurves {
  /** Work is steps × patches × (reactions + species). A longer run can afford more of it. */
  private static final long LEAST_WORK = 300_000;

  private static final long MOST_WORK = 3_000_000;
  private static final long EVENTS_PER_WORK = 200;
  private static final int MOST_COPIED = 20_000_000;
  private static final int FEWEST_INTERVALS = 40;
  private static final int FEWEST_STEPS = 20;

  private static final String TOO_DEAR =
      "it would take too long to compute; run.method = ode gives it.";

  private final ReportedRun run;
  private long work;

  DeterministicCurves(ReportedRun run) {
    this.run = run;
    work = Math.min(MOST_WORK, LEAST_WORK + run.info().events() / EVENTS_PER_WORK);
  }

  /** The limit's times, and a row of totals for each. Empty if there is none to show. */
  Optional<JsonObject> beside(TimeCourse course) {
    Scenario scenario = run.scenario();
    List<TimeCourse.Sample> samples = course.samples();
    double end = samples.get(samples.size() - 1).time();
    if (!(scenario.population() instanceof ReactionNetwork network)
        || scenario.method().isRateEquations()
        || !scenario.invasion().isEmpty()
        || end == 0) {
      return Optional.empty();
    }
    if (scenario.model().hasOutsideChance()) {
      run.notes()
          .remark(
              "No deterministic limit is drawn, as the environment or the draws are random even there.");
      return Optional.empty();
    }
    PointModel pointModel = run.deterministic().at(run.grid().point(course.trial()));
    long affordable = MOST_COPIED / ((long) scenario.space().patches() * pointModel.width());
    int wanted = scenario.run().every().isPresent() ? samples.size() - 1 : 200;
    int intervals = (int) Math.min(affordable, Math.max(100, wanted));
    boolean huge =
        JavaSource.isTooLargeToWrite(network.reactions().stream().map(Reaction::limit).toList());
    if (intervals < FEWEST_INTERVALS || work <= 0 || huge) {
      return leftOut(TOO_DEAR);
    }
    TrialSetup setup = TrialSetup.of(pointModel);
    Sampler sampler =
        new Sampler(setup, end, intervals, network.reactions().size() + network.species().size());
    try {
      sampler.finish(OdeSolver.run(setup, sampler));
    } catch (RunFailure e) {
      return leftOut(String.valueOf(e.getMessage()));
    }
    return Optional.of(new JsonObject().put("times", sampler.times).put("means", sampler.totals));
  }

  private Optional<JsonObject> leftOut(String reason) {
    String where = run.grid().count() > 1 ? " at some sweep points" : "";
    run.notes().remark("The deterministic limit is left out" + where + ": " + reason);
    return Optional.empty();
  }

  private final class Sampler implements OdeSolver.Observer {
    final PackedNumbers times = new PackedNumbers();
    final PackedNumbers totals = new PackedNumbers();
    private final TrialSetup setup;
    private final double end;
    private final int intervals;
    private long stepWork;

    Sampler(TrialSetup setup, double end, int intervals, int patchWork) {
      this.setup = setup;
      this.end = end;
      this.intervals = intervals;
      stepWork = patchWork;
    }

    boolean done() {
      return times.count() > intervals;
    }

    @Override
    public double next() {
      return done() ? Double.POSITIVE_INFINITY : Math.min(end, end * times.count() / intervals);
    }

    @Override
    public void at(double time, double[] states) {
      int width = setup.pointModel().width();
      if (times.count() == 0 && !OdeSolver.staysUniform(setup.model(), states, width)) {
        stepWork *= states.length / width;
        if (stepWork * FEWEST_STEPS > work) {
          throw new RunFailure(TOO_DEAR);
        }
      }
      double[] row = new double[setup.model().columns().size()];
      double[] sums = new double[row.length];
      for (int offset = 0; offset < states.length; offset += width) {
        setup.columns(time, states, offset, row, 0);
        for (int column = 0; column < sums.length; column++) {
          sums[column] += row[column];
        }
      }
      times.exact(time);
      setup.total(time, sums);
      for (int column = 0; column < run.columns().size(); column++) {
        totals.add(run.shown().value(column, source -> sums[source]));
      }
    }

    @Override
    public boolean proceed(double time) {
      work -= stepWork;
      if (work <= 0 && !done()) {
        throw new RunFailure(TOO_DEAR);
      }
      return !done();
    }

    /** Without an end time the integration stops at rest, where it would have stayed. */
    void finish(OdeSolver.End rest) {
      while (!done()) {
        at(next(), rest.states());
      }
    }
  }
}
