package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.forecast.NoiselessSteps;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Model;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.interventions.InterventionTimes;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A cheap look ahead at whether the Langevin equations suit a scenario. It follows one patch with
 * the mean initial counts, without noise, up to an outcome or the first timed intervention.
 */
final class ValidityForecast {
  private static final int MOST_STEPS = 20_000;

  /** The rates that the forecasts of all trials together may evaluate. */
  private static final long WORK = 50_000_000;

  private final TrialSetup setup;
  private final ContinuousRates rateLaws;
  private final List<String> species;
  private final double window;
  private final long budget;
  private final Set<String> scarce = new LinkedHashSet<>();

  ValidityForecast(TrialSetup setup, int trials) {
    this.setup = setup;
    rateLaws = new ContinuousRates(setup.pointModel(), Reaction::propensity);
    budget = WORK / trials;
    species = setup.model().species();
    window = setup.model().numerics().window().orElseThrow();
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
    }
    return problems.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", problems));
  }

  private double[] meanStart() {
    int patches = setup.model().space().patches();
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
      if (setup.model().moves(s)) {
        note(s, state[s]);
      }
    }
    return state;
  }

  /** A species that merely starts from zero is let off, unless it then stays low. */
  private void lookAhead(double[] state) {
    Model model = setup.model();
    double end = Math.min(model.until(), new InterventionTimes(model).after(0));
    NoiselessSteps steps = new NoiselessSteps(setup, rateLaws);
    double[] before = state.clone();
    boolean decided = false;
    int step = 0;
    for (; step < Math.min(MOST_STEPS, end / window) && steps.work() < budget && !decided; step++) {
      System.arraycopy(state, 0, before, 0, state.length);
      steps.span(step * window, (step + 1) * window);
      System.arraycopy(steps.plus(state, 1, steps.change(state)), 0, state, 0, state.length);
      for (int s = 0; s < species.size(); s++) {
        if (state[s] < before[s] && state[s] < ValidityMonitor.FEW) {
          scarce.add(species.get(s));
        }
      }
      decided = setup.isDecidedIfEverywhere(state);
    }
    for (int s = 0; s < species.size(); s++) {
      double further = decided ? 0 : Math.max(0, model.until() / window - step);
      note(
          s,
          state[s]
              + (state[s] > before[s]
                  ? (state[s] - before[s]) * Math.min(further, 2 * MOST_STEPS - step)
                  : 0));
    }
  }

  private void note(int index, double count) {
    if (count > 0 && count < ValidityMonitor.FEW) {
      scarce.add(species.get(index));
    }
  }
}
