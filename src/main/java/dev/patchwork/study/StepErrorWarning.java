package dev.patchwork.study;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.forecast.MethodSteps;
import dev.patchwork.dynamics.forecast.StepErrorForecast;
import dev.patchwork.dynamics.forecast.StepMiss;
import dev.patchwork.model.InputException;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.time.SampleTimes;
import java.util.Optional;
import java.util.function.Function;

/** Chooses the replicates whose step errors are foreseen, and words the worst. */
final class StepErrorWarning {
  /** The rates that all forecasts together may evaluate. */
  private static final long WORK = 60_000_000;

  private static final int MOST_CASES = 48;

  /** Of each trial, where they differ in their draws or their environment. */
  private static final int MOST_REPLICATES = 12;

  /** The reactions that may be compiled, and the patches that may be visited, for all cases. */
  private static final int MOST_REACTIONS = 10_000;

  private static final int MOST_PATCHES = 2_000_000;

  private StepErrorWarning() {}

  /** The worst among evenly spaced trials, from the first to the last. */
  static Optional<String> of(Trials trials, Function<TrialSetup, MethodSteps> method) {
    Scenario scenario = trials.scenario();
    // A few patches cannot stand for those that read their neighbours.
    if (scenario.model().neighbourhood().isPresent()
        || !(scenario.population() instanceof ReactionNetwork network)) {
      return Optional.empty();
    }
    long replicates =
        scenario.model().hasOutsideChance()
            ? Math.min(MOST_REPLICATES, scenario.run().replicates())
            : 1;
    int affordable =
        Math.min(
            MOST_REACTIONS / Math.max(1, network.reactions().size()),
            MOST_PATCHES / scenario.space().patches());
    int cases =
        (int) Math.min(trials.count() * replicates, Math.min(MOST_CASES, Math.max(3, affordable)));
    int chosen = Math.min(cases, trials.count());

    double worst = 0;
    Optional<String> warning = Optional.empty();
    for (int i = 0; i < cases; i++) {
      int trial = (int) ((long) (i % chosen) * (trials.count() - 1) / Math.max(1, chosen - 1));
      int replicate = i / chosen;
      try {
        Trial drawn = trials.trial(trial, replicate);
        TrialSetup setup =
            trials.setup(
                drawn,
                scenario.run().plan().burnsIn() ? InvasionGoals.alone(drawn.goal()) : drawn.goal());
        MethodSteps steps = method.apply(setup);
        Optional<StepMiss> miss =
            StepErrorForecast.of(
                setup, steps, SampleTimes.of(scenario), drawn.key(replicate), WORK / cases);
        if (miss.isPresent() && miss.get().size() > worst) {
          worst = miss.get().size();
          String where = place(trials, trial, replicates > 1 ? "replicate " + replicate : "");
          warning = Optional.of(miss.get().text(scenario.method(), steps.setting(), where));
        }
      } catch (RunFailure | InputException e) {
        // The run reports impossible draws when it comes to that replicate.
      }
    }
    return warning;
  }

  private static String place(Trials trials, int trial, String replicate) {
    String keys = trials.count() == 1 ? "" : trials.grid().describe(trial);
    String both = keys + (keys.isEmpty() || replicate.isEmpty() ? "" : ", ") + replicate;
    return both.isEmpty() ? "" : " (" + both + ")";
  }
}
