package dev.patchwork.run.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputProblems;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconReader;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An older run goes on only if its scenario still means what it did. */
class ChangedReadingsTest {
  private static final String MODEL =
      """
      species = [N, M], initial.N = 10, parameters.K = 1, run { until = 4, seed = 1 }, indices.i = [1, 2]
      reactions = [{ equation = "0 -> N", rate = 12 }, { equation = "N -> M", rate = 1 }]
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
      interventions = [{ when = "N <= 10", set.N = 100 }, { at = i, set.N = "N + i" }] ~ true
      interventions = [{ at = i, only = "i > 2", set.N = 12 }] ~ false
      observables.a = "N / (N - 10) > 50" ~ true
      observables.a = "total(N / K > 500)", interventions = [{ at = 2, set.K = 0 }] ~ true
      observables.a = "total(N / K > 500)", sweep.K = [1, 0] ~ true
      observables.a = "total(N / K > 500)", sweep.K = [1, 2] ~ false
      observables.a = "total(N / patch > 500)" ~ true
      observables.a = "N / M > 2" ~ true
      outcomes = [{ when = "(N - 15) / (N - 15) != 1" }] ~ true
      observables.a = "N / (N + M)", outcomes = [{ when = "a < 0.1" }] ~ false
      """)
  void aChangeIsFound(String keys, boolean changed) {
    ConfigNode tree =
        new HoconReader(new InputProblems(true))
            .read("s", MODEL + keys, new InputFolder.InMemory(Map.of()), List.of());
    assertThat(
            ChangedReadings.in(
                    tree,
                    new Trials(ScenarioLoader.loadText("s", MODEL + keys, Path.of(""), List.of())))
                .isPresent())
        .isEqualTo(changed);
  }
}
