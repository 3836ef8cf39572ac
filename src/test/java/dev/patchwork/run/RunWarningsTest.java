package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only shows while a run goes on. */
class RunWarningsTest {
  private static final String CROWDING =
      """
      species = [N], parameters.inflow = 1
      reactions = [{ equation = "0 -> N", rate = inflow }, { equation = "N -> 0", rate = 0.1 }]
      space { size = [2], boundary = reflecting }, movement.N = 0.01
            run { method = sde, until = 30, every = 1, seed = 1 }
      """;

  @TempDir Path dir;

  private List<String> warnings(String scenario, String... settings) {
    return Results.open(Cli.simulate(dir, scenario, settings)).warnings();
  }

  @Test
  void aWarningStandsInTheSummaryTheFolderTheReportAndTheApi() {
    Path run = dir.resolve("run");
    String warning = "a patch held fewer than 20 of N";
    assertThat(
            Cli.attempt(
                    dir,
                    run,
                    CROWDING
                        + "interventions = [{ name = idle, at = 1, where = \"patch == 9\", set.N = 0 }]")
                .succeeded())
        .contains(warning, "'idle' applies to no patch");
    assertThat(Cli.read(run.resolve("run.json"))).contains(warning, "'idle'");
    assertThat(Cli.read(run.resolve("report.html")).split("</header>")[0])
        .contains(warning, "'idle'");
    assertThat(Results.open(run).warnings()).anyMatch(text -> text.startsWith(warning));
  }

  @Test
  void theWorstSweepPointIsNamedOnce() {
    assertThat(warnings(CROWDING, "sweep.inflow=[1000, 1, 0.5]"))
        .singleElement()
        .asString()
        .startsWith("at inflow = 1 (and in 1 more of the 3 settings), a patch held");
  }

  @Test
  void warningsAreTheSameInAnyLayoutAndOutlastAnExtension() {
    String scenario = CROWDING + "space.size = [4]";
    Path run = Cli.simulate(dir, scenario, "run.until=4", "engine.patches-per-actor=1");
    Cli.run("resume", run, "--until", 30).succeeded();
    assertThat(warnings(scenario))
        .singleElement()
        .asString()
        .contains("fewer than 20")
        .isIn(Results.open(run).warnings());
  }

  @Test
  void sdeNamesARareMutant() {
    String scenario =
        """
        species = [W, M], initial.W = 1000
        reactions = [
          { equation = "W -> 2 W", rate = 1 }, { equation = "W -> W + M", rate = 2e-9 }
          { equation = "M -> 2 M", rate = 1 }
        ]
        run { method = sde, window = 0.01, until = 13, max-count = 1e10, seed = 1 }
        """;
    assertThat(warnings(scenario))
        .anyMatch(text -> text.matches("a patch held fewer than 20 of M;.*run.method = leap.*"));
    assertThat(warnings(scenario, "initial.M=1000", "run.until=5")).isEmpty();
  }

  @Test
  void aMeanTimeSaysWhenItLeavesReplicatesOut() {
    String scenario =
        """
        species = [N], initial.N = 1, reactions = [{ equation = "N -> 0", rate = 1 }]
        outcomes = [{ name = extinct, when = "N == 0" }], run { replicates = 50, seed = 1 }
        """;
    assertThat(warnings(scenario)).isEmpty();
    assertThat(warnings(scenario, "run.until=1"))
        .singleElement()
        .asString()
        .contains("of 50 replicates ended undecided", "mean of the decided replicates only");
  }

  @Test
  void anOutcomeThatHoldsAtTheStartIsNamed() {
    assertThat(warnings(CROWDING + "outcomes = [{ name = extinct, when = \"N == 0\" }]"))
        .singleElement()
        .asString()
        .contains("'extinct' already holds at the start");
  }

  @Test
  void theReportNamesAWarningsFileWithoutItsFolder() {
    Path run = dir.resolve("run");
    Cli.attempt(dir, run, CROWDING + "run { method = exact, tolerance = 0.1 }").succeeded();
    assertThat(Cli.read(run.resolve("report.html")).split("</header>")[0])
        .containsPattern("Warning: scenario\\d+\\.conf:\\d")
        .doesNotContain(dir.toString());
  }
}
