package dev.patchwork;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.model.InputException;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.simulation.Replicate;
import dev.patchwork.simulation.State;
import dev.patchwork.simulation.Stop;
import dev.patchwork.study.Trial;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * However a caller drives a replicate, a key gives one trajectory, and every state on it is sound.
 */
public final class DrivenReplicate {
  private DrivenReplicate() {}

  /**
   * One that has run under other values, and that pauses, saves and loads, ends as a new one that
   * runs straight through.
   */
  public static void assertSameAsStraight(String text, Path folder) {
    Scenario scenario = ScenarioLoader.loadText("driven", text, folder, List.of());
    assertThat(Replicate.class.desiredAssertionStatus())
        .as("every census checks the invariants")
        .isTrue();
    Trial trial = new Trials(scenario).trial(0, 0);
    Replicate straight = Replicate.of(scenario.model());
    Replicate driven = Replicate.of(scenario.model());
    runUnderOtherValues(driven, scenario, trial);
    for (Replicate replicate : List.of(straight, driven)) {
      replicate.aim(trial.goal());
      replicate.bind(trial.values());
      replicate.start(trial.key(0));
    }
    Stop end = straight.advance(Double.POSITIVE_INFINITY);
    State state = null;
    for (int piece = 1; piece <= 3 && !driven.advance(end.time() * piece / 3.7).over(); piece++) {
      driven.verify();
      if (!scenario.method().isRateEquations()) {
        state = driven.save(state);
        driven.advance(end.time() * (piece + 0.5) / 3.7);
        driven.load(state);
      }
    }
    assertThat(driven.advance(Double.POSITIVE_INFINITY)).isEqualTo(end);
    assertThat(driven.measurePatches()).isEqualTo(straight.measurePatches());
  }

  /**
   * Each parameter that is no whole number is a little smaller, which keeps counts, times and
   * chances possible.
   */
  private static void runUnderOtherValues(Replicate replicate, Scenario scenario, Trial trial) {
    double[] values = new PointModel(scenario.model(), trial.values()).parameters().clone();
    Arrays.setAll(values, p -> values[p] == Math.rint(values[p]) ? values[p] : 0.9 * values[p]);
    replicate.aim(trial.goal());
    replicate.bind(values);
    try {
      replicate.start(7);
      replicate.advance(Math.min(scenario.until() / 3, 1));
    } catch (RunFailure | InputException e) {
      // What follows must not depend on how that has ended.
    }
  }
}
