package dev.patchwork.experiment;

import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Method;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.Scenario;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.scenario.sbml.SimultaneousEventRewriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The scenarios that the release which wrote format 1 simulated wrongly. Its stored results still
 * open, but this release would not continue or replay them along the same trajectory.
 */
final class FirstReleaseDefects {
  private FirstReleaseDefects() {}

  /**
   * Refuses to recompute a stored run's events if its checkpoints or totals cannot vouch for them.
   */
  static void requireReplayable(RunFolder folder, Trials trials) {
    if (folder.info().format() == 1) {
      unreplayable(trials.scenario())
          .ifPresent(
              cause -> {
                throw refusal(folder, "replayed", cause);
              });
    }
  }

  /** Refuses to go on with a run whose old and new rows would follow different rules. */
  static void requireResumable(RunFolder folder, Trials trials) {
    if (folder.info().format() == 1) {
      any(trials)
          .ifPresent(
              cause -> {
                throw refusal(folder, "continued", cause);
              });
    }
  }

  /** What speaks against the results of a stored run of format 1, one sentence each. */
  static List<String> warnings(Trials trials) {
    Scenario scenario = trials.scenario();
    List<String> causes = new ArrayList<>(any(trials).stream().toList());
    if (scenario.run().method() == Method.ODE) {
      causes.add(
          "under ode could step over a pulse, took negative rates as zero, and lost very small counts");
    }
    if (!scenario.invasion().isEmpty() && scenario.population() instanceof ReactionNetwork) {
      causes.add("left the mutant out of the population's size in the theory column");
    }
    return causes.stream()
        .map(
            cause ->
                "this run was made by an earlier release, which "
                    + cause
                    + "; run its scenario afresh to check the results")
        .toList();
  }

  /** What a stored run may have got wrong, as the end of a sentence about its release. */
  static Optional<String> any(Trials trials) {
    Scenario scenario = trials.scenario();
    Optional<String> cause = unreplayable(scenario);
    if (cause.isEmpty()
        && scenario.run().method() != Method.ODE
        && !scenario.interventions().isEmpty()
        && ReplacedStates.Need.of(trials.setup(0)).any()) {
      cause = Optional.of("missed an outcome that an intervention undid at the same instant");
    }
    if (cause.isEmpty()
        && scenario.space().patches() > 1
        && scenario.columns().size() > scenario.species().size()) {
      cause = Optional.of("summed the values of SBML rules over the patches");
    }
    return cause;
  }

  private static Optional<String> unreplayable(Scenario scenario) {
    if (SimultaneousEventRewriter.isUsedIn(scenario)) {
      return Optional.of("let simultaneous SBML events read each other's results");
    }
    if (scenario.population() instanceof Lottery && scenario.movementReadsCounts()) {
      return Optional.of("kept a lottery's movement at its value for the first counts");
    }
    Method method = scenario.run().method();
    boolean cut =
        (method == Method.SPLIT || method == Method.SDE)
            && scenario.run().window().isPresent()
            && ExchangeTimes.of(scenario).anyCut(scenario.run().until());
    return cut
        ? Optional.of("overlooked changes of movement between two exchanges")
        : Optional.empty();
  }

  private static InputException refusal(RunFolder folder, String done, String cause) {
    return new InputException(
        folder.path()
            + " cannot be "
            + done
            + ": it was written by an earlier release, which "
            + cause
            + ". Its files are unchanged; run its "
            + RunFolder.SCENARIO
            + " afresh into another folder");
  }

  /** Whether an unfinished run has to be computed again from its start. */
  static boolean startsAgain(RunInfo info, Scenario stored) {
    return info.format() == 1 && stored.run().method() == Method.ODE;
  }
}
