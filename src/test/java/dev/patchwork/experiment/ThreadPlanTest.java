package dev.patchwork.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.model.ScenarioSource;
import dev.patchwork.scenario.ScenarioLoader;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThreadPlanTest {
  private static final String INTRODUCTION =
      """
      species = [I], reactions = [{ equation = "I -> 2 I", rate = 2 }], movement.I = 0.5
      space.size = [101, 100], patches = [{ where = "patch == 0", initial.I = 1 }]
      outcomes = [{ name = established, when = "I >= 50" }], run.until = 9
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run.replicates = 20 | 10100 | 2",
        "run.replicates = 1 | 10100 | 1",
        "outcomes = [{ name = full, when = \"I >= 1e6\" }] | 5050 | 1",
        "initial.I = 1, run.replicates = 20 | 5050 | 1"
      })
  void anIntroductionIntoEmptySpaceIsNotCut(String setting, int patchesPerActor, int coordinators) {
    ThreadPlan plan =
        ThreadPlan.of(
            new Trials(
                ScenarioLoader.load(
                    "test", new ScenarioSource(INTRODUCTION + setting, Map.of()), List.of())),
            2);
    assertThat(List.of(plan.patchesPerActor(), plan.coordinators()))
        .containsExactly(patchesPerActor, coordinators);
  }
}
