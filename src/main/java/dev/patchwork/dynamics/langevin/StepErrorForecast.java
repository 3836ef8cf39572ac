package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.environment.Timetable;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.SampleTimes;
import dev.patchwork.model.Scenario;
import java.util.Optional;

/**
 * Foresees the error of sde's plain steps. It follows one average patch without noise, through
 * timed interventions and one course of the environment, both by those steps and by the midpoint
 * rule, which errs only by the window's square.
 */
public final class StepErrorForecast {
  private static final int STEPS = 20_000;

  /** The logarithm of the factor by which a sampled count may be missed without a warning. */
  private static final double TOLERATED = 0.05;

  private final TrialSetup setup;
  private final Scenario scenario;
  private final NoiselessSteps steps;
  private final double window;

  private final double[] plain;
  private final double[] finer;
  private final double[] midpoint;

  private Miss worst = new Miss(0, "", 0, false);

  /**
   * How far the steps miss a species' count.
   *
   * @param error the logarithm of the wrong count over the right one
   * @param extrapolated whether the time lies beyond what was followed
   */
  public record Miss(double error, String species, double time, boolean extrapolated) {
    public double size() {
      return Math.abs(error);
    }

    /**
     * The error is in proportion to the window, and the advice aims at half of what is tolerated.
     */
    public String text(double window, String where) {
      return "run.window is too long for sde: even without noise, its steps %s %s by %s%% at time %s%s; use a window of at most %s, or method exact"
          .formatted(
              extrapolated ? "may miss" : "miss",
              species,
              NumberText.rounded(
                  100 * Math.abs(Math.expm1(extrapolated ? Math.min(1, size()) : error)), 2),
              NumberText.rounded(time, 3),
              where,
              NumberText.roundedDown(window * TOLERATED / 2 / size(), 1));
    }
  }

  /** Thins by the mean, and gives both courses the same draws. */
  private enum AveragePatch implements Interventions.Patch {
    INSTANCE;

    @Override
    public double thin(double count, double probability) {
      return count * probability;
    }

    @Override
    public long randomBits() {
      return 0x5555555555555555L;
    }

    @Override
    public void applied(int intervention) {
      // Nothing is logged.
    }
  }

  private StepErrorForecast(TrialSetup setup) {
    this.setup = setup;
    scenario = setup.scenario();
    steps =
        new NoiselessSteps(setup, new ContinuousRates(setup.pointModel(), Reaction::propensity));
    window = scenario.run().window().orElseThrow();

    plain = new ValidityForecast(setup).meanStart();
    finer = plain.clone();
    midpoint = plain.clone();
  }

  /**
   * The worst miss, if it is too large. One patch cannot stand for those that read their
   * neighbours, and a {@code when} has a warning of its own.
   */
  public static Optional<Miss> of(TrialSetup setup) {
    Scenario scenario = setup.scenario();
    if (scenario.neighbourhood().isPresent()
        || scenario.interventions().stream()
            .anyMatch(one -> one.trigger() instanceof Intervention.When)) {
      return Optional.empty();
    }
    StepErrorForecast forecast = new StepErrorForecast(setup);
    try {
      forecast.follow();
    } catch (Interventions.Impossible | RunFailure e) {
      // The run will say so if a real patch meets it, and what was found until then stands.
    }
    return Optional.of(forecast.worst).filter(miss -> miss.size() > TOLERATED);
  }

  private void follow() throws Interventions.Impossible {
    Interventions interventions = new Interventions(setup.pointModel());
    SampleTimes samples = SampleTimes.of(scenario);
    Timetable timetable = new Timetable(setup.pointModel());
    timetable.start(scenario.run().seed());
    double until = scenario.run().until();
    double time = 0;
    // The largest error, sampled or not, in each half of the steps, and when the first half ends.
    Miss[] halves = {worst, worst};
    double halfway = 0;
    for (int step = 0; step < STEPS; step++) {
      TimedChanges due = timetable.reach(time, change -> {});
      if (due.any()) {
        interventions.apply(due, 0, time, plain, 0, AveragePatch.INSTANCE);
        interventions.apply(due, 0, time, finer, 0, AveragePatch.INSTANCE);
      }
      double end = Math.min(Math.min(time + window, until), timetable.after(time));
      step(time, end - time);
      Miss miss = compare(end);
      boolean over = end >= until || setup.isDecidedIfEverywhere(plain);
      worst = over || samples.after(time) <= end ? larger(worst, miss) : worst;
      if (over) {
        return;
      }
      halves[2 * step / STEPS] = larger(halves[2 * step / STEPS], miss);
      halfway = step < STEPS / 2 ? end : halfway;
      time = end;
    }
    if (halves[1].size() > 1.2 * halves[0].size()) {
      double growth =
          Double.isFinite(until)
              ? (halves[1].size() - halves[0].size()) * (until - time) / (time - halfway)
              : 0;
      worst =
          larger(
              worst,
              new Miss(
                  halves[1].size() + growth,
                  halves[1].species(),
                  Double.isFinite(until) ? until : time,
                  true));
    }
  }

  private static Miss larger(Miss one, Miss other) {
    return other.size() > one.size() ? other : one;
  }

  private void step(double time, double length) {
    steps.advance(plain, plain, time + length / 2, length);
    System.arraycopy(finer, 0, midpoint, 0, finer.length);
    steps.advance(midpoint, midpoint, time + length / 4, length / 2);
    steps.advance(finer, midpoint, time + length / 2, length);
  }

  /** A difference within a count's own noise, about its root, does not count. */
  private Miss compare(double time) {
    Miss largest = new Miss(0, "", time, false);
    for (int s = 0; s < scenario.species().size(); s++) {
      if (finer[s] >= ValidityMonitor.FEW && Math.abs(plain[s] - finer[s]) > Math.sqrt(finer[s])) {
        largest =
            larger(
                largest,
                new Miss(
                    StrictMath.log(Math.max(1, plain[s]) / finer[s]),
                    scenario.species().get(s),
                    time,
                    false));
      }
    }
    return largest;
  }
}
