package dev.patchwork.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Statistics;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An outcome counts however briefly it holds, and the replicate ends in the state that met it. */
class BriefOutcomeTest {
  private static final String HARVEST =
      """
      species = [N], reactions = [{ name = birth, equation = "N -> 2 N", rate = 1 }]
      interventions = [{ name = harvest, when = "N >= 100", set { N = 50 } }]
      patches = [{ where = "patch == 0", initial { N = 50 } }]
      outcomes = [{ name = reached, when = "N >= 100" }]
      run { until = 5, window = 0.001, seed = 1 }
      """;

  /** M only moves, so that there is something to exchange and N's total is that of patch 0. */
  private static final String GRID =
      "species = [N, M], initial.M = 30, movement.M = 1, space.size = [2, 2]\n";

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({
    "exact, 0",
    "exact, 1",
    "exact, 4",
    "split, 1",
    "split, 4",
    "sde, 0",
    "sde, 1",
    "ode, 0",
    "ode, 4"
  })
  void aHarvestAtTheThresholdDoesNotHideIt(String method, int patchesPerActor) {
    Path run =
        Cli.simulate(
            dir,
            HARVEST + (patchesPerActor == 0 ? "" : GRID),
            "run.method=" + method,
            "run.replicates=" + (method.equals("ode") ? 1 : 10),
            "engine.patches-per-actor=" + Math.max(1, patchesPerActor));
    assertThat(Cli.table(run, "outcomes").get(0).number("probability")).isEqualTo(1);
    assertThat(Statistics.last(run, "totals").number("N"))
        .isBetween(100.0, method.equals("sde") ? 103 : 100.001);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split"})
  void everyLayoutEndsWhereTheRunWithoutTheHarvestDoes(String method) {
    String scenario = HARVEST + GRID + "output.events = [0, 1], run.method = " + method;
    // Split hops once in a window wherever there is a when, so this run has one that never fires.
    Path plain = Cli.simulate(dir, scenario, "interventions=[{when=\"N < 0\", set.N=0}]");
    for (int patchesPerActor : new int[] {1, 2, 4}) {
      Path run = Cli.simulate(dir, scenario, "engine.patches-per-actor=" + patchesPerActor);
      for (String table : List.of("totals.csv", "patches.csv", "outcomes.csv")) {
        assertThat(Cli.read(run.resolve(table))).isEqualTo(Cli.read(plain.resolve(table)));
      }
      String history = Cli.run("events", plain, "--patch", 0, "--format", "csv").succeeded();
      assertThat(Cli.run("events", run, "--patch", 0, "--format", "csv").succeeded())
          .isEqualTo(history);
      assertThat(Cli.run("events", run, "--patch", 0, "--format", "csv", "--replay").succeeded())
          .isEqualTo(history);
      Cli.run("resume", run, "--until", 9).succeeded();
      assertThat(Cli.read(run.resolve("totals.csv")))
          .isEqualTo(Cli.read(plain.resolve("totals.csv")));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "sde", "ode"})
  void aReleaseThatSetsOffAHarvestCounts(String method) {
    Path run =
        Cli.simulate(
            dir,
            HARVEST
                + """
        reactions = []
        interventions = [{ at = 2, set.N = 150 }, { when = "N >= 100", set.N = 50 }, { at = 2, set.N = 9 }]
        """,
            "run.method=" + method);
    assertThat(Cli.read(run.resolve("totals.csv"))).endsWith("0,2,150\n");
  }

  @ParameterizedTest
  @CsvSource({"exact, 1", "exact, 4", "split, 1", "sde, 2", "ode, 4"})
  void aStateInAChainThatAMigrantSetsOffCounts(String method, int patchesPerActor) {
    Path run =
        Cli.simulate(
            dir,
            HARVEST
                + """
        reactions = [], space.size = [2, 2], movement.N = 1
        interventions = [
          { where = "patch == 0", when = "N < 49.5", set.N = 0 }
          { where = "patch > 0", when = "N > 0.1", set.N = 1000 }, { when = "N >= 1000", set.N = 0 }
        ]
        """,
            "run.method=" + method,
            "engine.patches-per-actor=" + patchesPerActor);
    assertThat(Statistics.last(run, "totals").number("N")).isGreaterThanOrEqualTo(1000);
  }

  @Test
  void anOutcomeThatOutlastsTheInterventionShowsItsEffect() {
    Path run =
        Cli.simulate(
            dir,
            HARVEST
                + """
        species = [N, M], interventions = [{ when = "N >= 100", set { N = 120, M = 1 } }]
        """);
    assertThat(Cli.read(run.resolve("totals.csv"))).endsWith(",120,1\n");
  }

  @Test
  void timedInterventionsOfOneInstantActAsOne() {
    Path run =
        Cli.simulate(
            dir,
            HARVEST
                + """
        reactions = []
        interventions = [{ at = 2, set.N = 150 }, { at = 2, set.N = 7 }, { when = "N > 200", set.N = 0 }]
        """);
    assertThat(Cli.read(run.resolve("totals.csv"))).endsWith("0,5,7\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"when = \"A >= 500\"", "every = 1"})
  void aGenerationOfTheLotteryCountsBeforeItsHarvest(String trigger) {
    String scenario =
        """
        lottery { territories = 1000, types = [{ name = A, b = 3, c = 1, d = 0.1 }] }
        initial.A = 400, outcomes = [{ name = reached, when = "A >= 500" }]
        run { until = 20, seed = 1 }
        """;
    Path run = Cli.simulate(dir, scenario + "interventions = [{ " + trigger + ", set.A = 400 }]");
    Path plain = Cli.simulate(dir, scenario);
    assertThat(Statistics.last(run, "totals").number("time")).isEqualTo(1);
    for (String table : List.of("totals.csv", "traits.csv")) {
      assertThat(Cli.read(run.resolve(table))).isEqualTo(Cli.read(plain.resolve(table)));
    }
  }
}
