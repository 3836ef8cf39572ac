package dev.patchwork;

import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.scenario.ScenarioLoader;
import java.util.List;

/** Loads a test's scenario, in which later lines may override a common start. */
public final class Layered {
  private Layered() {}

  /** Anything else that a user's scenario would be refused for is refused here too. */
  public static Scenario load(String name, ScenarioSource source, List<String> overrides) {
    Scenario scenario =
        ScenarioLoader.load(
            name, new ScenarioSource(source.text(), source.files(), true), overrides);
    List<String> doubts =
        scenario.reading().doubts().stream()
            .filter(doubt -> !doubt.contains("is given twice"))
            .toList();
    if (!doubts.isEmpty()) {
      throw new InputException(doubts);
    }
    return scenario;
  }
}
