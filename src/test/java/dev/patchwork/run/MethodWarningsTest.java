package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Layered;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is said ahead of a run whose method does not give what its scenario seems to ask for. */
class MethodWarningsTest {
  private static final String DECAY =
      """
    species = [N], initial.N = 100000, reactions = [{ equation = "N -> 0", rate = 1 }]
    run { until = 2, method = sde, window = 0.2, seed = 1 }
    """;

  @TempDir Path dir;

  private static String warnings(String scenario, String... settings) {
    return String.join(
        "\n",
        new Trials(
                Layered.load("scenario", new ScenarioSource(scenario, Map.of()), List.of(settings)))
            .warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "run.method=ode; true",
        "run={method=ode, replicates=1}; false",
        "run.method=exact; false",
        "run.method=ode, initial.N=\"poisson(50)\"; false"
      })
  void replicatesWithoutChanceAreWarnedOf(String keys, boolean warned) {
    assertThat(
            warnings(DECAY + "run.replicates = 5, " + keys).contains("all replicates are the same"))
        .isEqualTo(warned);
  }

  @Test
  void aLotteryHasNoWindow() {
    assertThat(
            warnings(
                "lottery { territories = 10, types = [{ name = A, b = 1, c = 1, d = 0.5 }] }, run { until = 2, window = 1 }"))
        .contains("run.window: is not used");
  }

  @ParameterizedTest
  @CsvSource({"6, false", "8, true"})
  void checkForeseesGrowthPastTheLimit(int until, boolean passes) {
    Path file =
        Cli.write(
            dir,
            "species = [X], initial.X = 1e5, reactions = [{ equation = \"X -> 2 X\", rate = 1 }], run { max-count = 1e8, until = "
                + until
                + " }");
    assertThat(Cli.run("check", file).succeeded().contains("past run.max-count")).isEqualTo(passes);
  }

  /** One of five has a chance of 1/5, and an added sixth of 1/6. */
  @Test
  void theorySaysThatItsMutantArrivesOtherwise() {
    String moran =
        """
    species = [A, B], initial.A = 5, invasion.types = [A, B]
    reactions = [{ equation = "A + B -> 2 A", rate = 1 }, { equation = "A + B -> 2 B", rate = 1 }]
    """;
    Path file = Cli.write(dir, moran);
    assertThat(Cli.run("theory", file).err()).isEmpty();
    assertThat(Cli.run("theory", file, "--set", "invasion.replace=true").err())
        .contains("ignore invasion.burn-in, replace and where");
  }
}
