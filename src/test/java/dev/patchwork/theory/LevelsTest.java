package dev.patchwork.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.ScenarioLoader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole runs at each level of description, against each other. Tolerances are four errors. */
class LevelsTest {
  private static final String YEAST_GRID =
      Models.PUBLIC_GOOD
          + Models.GRID
          + """
          parameters { m = 3.7e-5, D = 2.22e-5 }, space.size = [20, 20], initial { X = 1, Y = 1 }
          run { seed = 1, window = 200 }
          """;

  @TempDir Path dir;

  @Test
  void theoryAgreesWithSimulationOnAModelThatIsInNeitherPaper() {
    Scenario scenario = ScenarioLoader.load(Path.of("scenarios/two-consumers.conf"), List.of());
    int runs = 20_000;
    Path folder =
        Cli.simulate(dir, scenario.source().text(), "run.replicates=" + runs, "engine.threads=1");
    List<Row> rows = Cli.table(folder, "invasion");
    assertThat(rows).hasSize(2);
    for (Row row : rows) {
      double theory = row.number("theory");
      assertThat(row.number("probability")).isCloseTo(theory, within(4 * Math.sqrt(theory / runs)));
    }
    // A breeds more slowly, and yet invades more often.
    assertThat(rows.get(0).number("low")).isGreaterThan(rows.get(1).number("high"));
  }

  /**
   * Fig. 4, made cheaper: smaller patches strengthen the noise, and a longer-lived good allows
   * longer steps. By day 20 the slow manifold is reached; the rise after it is about 2.5 standard
   * deviations of one run.
   */
  @ParameterizedTest
  @CsvSource({"ode, false", "sde, true", "split, true", "exact, true"})
  @Tag("slow")
  void producersRiseOnlyWithNoise(String method, boolean rise) {
    String cheaper =
        """
        parameters { area = 2, p = 1e-5, delta = 2e-4, D = 2.22e-6 }
        run { window = 1600, until = 120 days, every = 20 days }
        """;
    Path folder =
        Cli.simulate(dir, YEAST_GRID + cheaper, "run.method=" + method, "engine.threads=1");
    List<Row> totals = Cli.table(folder, "totals");
    assertThat(totals.get(6).number("X") > totals.get(1).number("X")).isEqualTo(rise);
  }

  @Test
  void theSdeIsTheSameForAnyLayoutAndSampling() {
    String scenario = YEAST_GRID + "run { method = sde, until = 4000 }, space.size = [4, 5]";
    Path plain = Cli.simulate(dir, scenario, "engine.threads=1", "output.patches-every=4000");
    Path cut =
        Cli.simulate(
            dir,
            scenario,
            "engine.threads=2",
            "engine.patches-per-actor=1",
            "run.every=130",
            "output.patches-every=4000");
    assertThat(Cli.read(cut.resolve("patches.csv")))
        .isEqualTo(Cli.read(plain.resolve("patches.csv")));
    assertThat(Cli.table(plain, "patches")).hasSize(40);
  }

  @Test
  void anSdeRunEndsAtExtinctionOrAtRest() {
    String scenario =
        Models.network("X", "X -> 0 @ X", "X -> 2 X @ 0.9 * X")
            + "initial.X = 50\n"
            + "run { method = sde, window = 0.05, replicates = 20, seed = 1 }";
    for (String condition : List.of("X == 0", "X > 1000")) {
      Path folder =
          Cli.simulate(dir, scenario, "outcomes=[{ name = met, when = \"" + condition + "\" }]");
      assertThat(Cli.table(folder, "outcomes"))
          .filteredOn(row -> row.number("count") == 20)
          .extracting(row -> row.text("outcome"))
          .containsExactly(condition.equals("X == 0") ? "met" : "undecided");
    }
  }
}
