package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys that must mean the same in each other's company. */
class CombinedKeysTest {
  private static final String GROWTH =
      """
      indices.i = [1, 2], species = ["X[i]"], parameters.L = 1, initial { "X[i]" = 1 }, space.size = [3]
      reactions = [{ equation = "X[i] -> 2 X[i]", rate = 1 }], outcomes = [{ when = "X_1 > 5" }]
      """;

  @TempDir Path dir;

  private Cli check(String scenario) {
    return Cli.run("check", Cli.write(dir, scenario));
  }

  @Test
  void aSumInAnOutcomeLeavesTheGuardAgainstRunawayGrowth() {
    String scenario = GROWTH + "outcomes = null, outcomes = [{ when = \"average(X_1) < 1\" }]";
    assertThat(
            ScenarioLoader.load(Cli.write(dir, scenario), List.of()).model().numerics().maxCount())
        .isEqualTo(1e8);
    assertThat(check(scenario).succeeded()).doesNotContain("1e308");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "outcomes += { when = \"total(X_1 * outflow) > 9\" }",
        "run.rare.progress = \"sum(X[i] for i)\"",
        "space.weight = \"sum(i for i)\"",
        "sweep.L = [1, 2], space.weight = \"2 * \"${parameters.L}",
        "outcomes = null, invasion { types = [\"X[i]\"], burn-in = 1, where = \"sum(X[i] for i) * outflow > 0\" }"
      })
  void everyFormulaTakesIndicesCopiesAndTheLandscape(String change) {
    assertThat(check(GROWTH + change).succeeded()).contains("X[i]");
  }

  @Test
  void aMembersOwnKeyEndsARecursion() {
    Path run =
        Cli.simulate(
            dir,
            """
     indices.i { from = 0, to = 3 }, species = [X], initial.X = "w[3]", run.until = 0
     parameters { "w[0]" = 3, "w[i]" = "w[i - 1] * 4 / i" }
     """);
    assertThat(Cli.table(run, "totals").get(0).number("X")).isEqualTo(32);
  }

  @ParameterizedTest
  @ValueSource(strings = {"false", "off", "no"})
  void aPrecisionNeedsItsCapHoweverRareIsSwitchedOff(String word) {
    assertThat(check(GROWTH + "run { relative-precision = 0.1, rare = " + word + " }").err())
        .contains("needs run.replicates");
  }
}
