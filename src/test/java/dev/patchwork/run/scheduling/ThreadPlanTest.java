package dev.patchwork.run.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Layered;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.study.Trials;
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
                Layered.load(
                    "test", new ScenarioSource(INTRODUCTION + setting, Map.of()), List.of())),
            2);
    assertThat(List.of(plan.patchesPerActor(), plan.coordinators()))
        .containsExactly(patchesPerActor, coordinators);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run.method = exact | 1",
        "run.every = 0.01 | 1250",
        "movement.A = 0.1 | 1250",
        "run.method = split, engine.lanes = off | 1",
        "run.method = split | 1250"
      })
  void aPatchGetsAnActorWhereItsMessagesAreRareAndLanesGainNothing(String setting, int perActor) {
    String text =
        """
        species = [A], initial.A = 5e4, reactions = [{ equation = "A -> 0", rate = 1 }]
        space.size = [50, 50], movement.A = 1e-6, run { until = 9, window = 1 }
        """;
    Trials trials =
        new Trials(Layered.load("test", new ScenarioSource(text + setting, Map.of()), List.of()));
    assertThat(ThreadPlan.of(trials, 2).patchesPerActor()).isEqualTo(perActor);
  }
}
