package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InterventionTimes;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.SampleTimes;
import dev.patchwork.model.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A cheap look ahead at whether the Langevin equations suit a scenario. It follows one patch with
 * the mean initial counts, without noise, up to an outcome or the first timed intervention.
 */
final class ValidityForecast {

  private static final int STEPS = 20_000;

  /** The share by which the steps may miss a sampled count without a warning. */
  private static final double TOLERATED = 0.05;

  private final TrialSetup setup;
  private final ContinuousRates rateLaws;
  private final List<String> species;
  private final double window;
  private final double[] rates;
  private final Set<String> scarce = new LinkedHashSet<>();

  private Miss worst = new Miss(TOLERATED, -1, 0);

  /** The share by which the steps miss a species' count at a time. */
  private record Miss(double share, int species, double time) {}

  ValidityForecast(TrialSetup setup) {
    this.setup = setup;
    rateLaws = new ContinuousRates(setup.pointModel(), Reaction::propensity);
    species = setup.scenario().species();
    window = setup.scenario().run().window().orElseThrow();
    rates = new double[rateLaws.size()];
  }

  Optional<String> warning() {
    double[] state = meanStart();
    ContinuousRates.Pace pace = rateLaws.quickest(state, 0);
    if (pace.perTime() * window <= ValidityMonitor.LONGEST_STEP) {
      lookAhead(state);
      pace = rateLaws.quickest(state, 0);
    }
    List<String> problems = new ArrayList<>();
    if (!scarce.isEmpty()) {
      problems.add(
          "counts are too small for the sde approximation: a patch holds fewer than "
              + ValidityMonitor.FEW
              + " of "
              + String.join(", ", scarce)
              + ", so check the result with method exact or split");
    }
    if (pace.perTime() * window > ValidityMonitor.LONGEST_STEP) {
      problems.add(
          "run.window is too long for "
              + rateLaws.name(pace.rate())
              + " under sde, which needs steps well below "
              + NumberText.rounded(1 / pace.perTime(), 2));
    } else if (worst.species >= 0) {
      problems.add(
          "run.window is too long for sde: even without noise, its steps miss %s by %s%% at time %s; use a window of at most %s, or method exact"
              .formatted(
                  species.get(worst.species),
                  NumberText.rounded(100 * worst.share, 2),
                  NumberText.rounded(worst.time, 3),
                  NumberText.roundedDown(window * TOLERATED / 2 / worst.share, 1)));
    }
    return problems.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", problems));
  }

  private double[] meanStart() {
    int patches = setup.scenario().space().patches();
    double[] state = new double[setup.pointModel().width()];
    double[] sums = new double[species.size()];
    for (int patch = patches - 1; patch >= 0; patch--) {
      setup.typicalStart(patch, state);
      for (int s = 0; s < sums.length; s++) {
        sums[s] += state[s];
        note(s, state[s]);
      }
    }
    for (int s = 0; s < sums.length; s++) {
      state[s] = sums[s] / patches;
      if (setup.scenario().moves(s)) {
        note(s, state[s]);
      }
    }
    return state;
  }

  /** A species that merely starts from zero is let off, unless it then stays low. */
  private void lookAhead(double[] state) {
    Scenario scenario = setup.scenario();
    double steps =
        Math.min(
            STEPS,
            Math.min(scenario.run().until(), new InterventionTimes(scenario).after(0)) / window);
    SampleTimes samples = SampleTimes.of(scenario);
    double[] before = state.clone();
    double[] finer = state.clone();
    double[] midpoint = state.clone();
    for (int step = 0; step < steps; step++) {
      double time = step * window;
      System.arraycopy(state, 0, before, 0, state.length);
      advance(state, state, time + window / 2, window);
      // The midpoint rule errs by the window's square, and so shows the error of the plain step.
      System.arraycopy(finer, 0, midpoint, 0, state.length);
      advance(midpoint, midpoint, time + window / 4, window / 2);
      advance(finer, midpoint, time + window / 2, window);
      boolean decided = setup.isDecidedIfEverywhere(state);
      for (int s = 0; s < species.size(); s++) {
        if (state[s] < before[s] && state[s] < ValidityMonitor.FEW) {
          scarce.add(species.get(s));
        }
      }
      if (decided || step + 1 >= steps || samples.after(time) <= time + window) {
        compare(state, finer, time + window);
      }
      if (decided) {
        return;
      }
    }
    for (int s = 0; s < species.size(); s++) {
      double further = Math.max(0, scenario.run().until() / window - STEPS);
      note(
          s,
          state[s]
              + (state[s] > before[s] ? (state[s] - before[s]) * Math.min(further, STEPS) : 0));
    }
  }

  /** Moves a state on for a length of time, at the rates of another. */
  private void advance(double[] state, double[] ratesOf, double time, double length) {
    setup.pointModel().timeSlots().write(time, ratesOf, 0);
    rateLaws.possibleRates(ratesOf, 0, rates);
    Arrays.setAll(rates, r -> rates[r] * length);
    rateLaws.add(rates, state, 0);
    for (int s = 0; s < species.size(); s++) {
      state[s] = Math.max(0, Math.min(state[s], setup.scenario().run().maxCount()));
    }
  }

  /** A difference within a count's own noise, about its root, does not count. */
  private void compare(double[] state, double[] finer, double time) {
    for (int s = 0; s < species.size(); s++) {
      double difference = Math.abs(state[s] - finer[s]);
      if (finer[s] >= ValidityMonitor.FEW
          && difference > Math.sqrt(finer[s])
          && difference / finer[s] > worst.share) {
        worst = new Miss(difference / finer[s], s, time);
      }
    }
  }

  private void note(int index, double count) {
    if (count > 0 && count < ValidityMonitor.FEW) {
      scarce.add(species.get(index));
    }
  }
}
