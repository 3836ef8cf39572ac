package dev.patchwork.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import dev.patchwork.Simulation;
import dev.patchwork.Statistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is said ahead of a run whose method does not give what its scenario seems to ask for. */
class MethodWarningsTest {
  private static final String DECAY =
      """
    species = [N], initial.N = 100000, reactions = [{ equation = "N -> 0", rate = 1 }]
    run { until = 2, method = sde, window = 0.2, seed = 1 }
    """;

  @TempDir Path dir;

  private static String warnings(String scenario, String... settings) {
    return String.join("\n", Simulation.parse(scenario, settings).warnings());
  }

  /**
   * Euler's steps leave 0.8^10 for e^−2, which is 21% too few. The midpoint rule leaves 0.82^10.
   */
  @Test
  void sdeNamesItsStepsErrorAndAWindowThatMendsIt() {
    assertThat(warnings(DECAY)).contains("miss N by 22% at time 2", "at most 0.02");
    assertThat(warnings(DECAY, "run.window=0.02")).isEmpty();
    assertThat(
            Statistics.last(Cli.simulate(dir, DECAY, "run.window=0.02"), "totals").number("N")
                / (1e5 * Math.exp(-2)))
        .isCloseTo(1, within(0.025 + 4 / Math.sqrt(13500)));
  }

  @Test
  void aPassingErrorCountsOnlyIfItIsSampled() {
    String inflow = "reactions=[{equation=\"N -> 0\", rate=1}, {equation=\"0 -> N\", rate=1000}]";
    assertThat(warnings(DECAY, inflow, "run.until=30")).isEmpty();
    assertThat(warnings(DECAY, inflow, "run={until=30, every=1}")).contains("miss N by");
  }

  @Test
  void sdeLooksNoFurtherThanTheOutcome() {
    assertThat(
            warnings(
                DECAY,
                "reactions=[{equation=\"N -> 2 N\", rate=\"2 * time\"}]",
                "outcomes=[{when=\"N >= 1e6\"}]",
                "run={until=null, window=0.005}"))
        .isEmpty();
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
    assertThat(Cli.run("check", file).succeeded().contains("above run.max-count"))
        .isEqualTo(passes);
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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "interventions = [{ at = 0.2, keep.N = 0.9 }]",
        "environment { species = [hot], reactions = [{ equation = \"0 -> hot\", propensity = \"100 * (1 - hot)\" }] }, reactions = [{ equation = \"N -> 0\", rate = hot }]",
        "species = [N, M], space.size = [3], initial.M = \"100 * (patch == 2)\", outcomes = [{ when = \"total(M > 0) >= 3\" }]",
        "space.size = [2], transfers = moves.csv"
      })
  void sdeSeesItsErrorBesideOtherFeatures(String keys) throws IOException {
    Files.writeString(dir.resolve("moves.csv"), "time,from,to,count\n1,0,1,5\n");
    assertThat(Simulation.load(Cli.write(dir, DECAY + keys)).warnings())
        .anyMatch(warning -> warning.contains("miss N by 2"));
  }

  /** Each plain step widens a neutral cycle by half the window's square. */
  @Test
  void anErrorThatKeepsGrowingIsCarriedOnToTheEnd() {
    String cycle =
        """
    species = [X, Y], initial { X = 1.2e8, Y = 1e8 }
    reactions = [{ equation = "X -> 2 X", rate = 1 }, { equation = "X + Y -> 2 Y", rate = 1e-8 }, { equation = "Y -> 0", rate = 1 }]
    run { method = sde, until = 1000, every = 1, window = 0.002 }
    """;
    assertThat(warnings(cycle)).contains("may miss", "at time 1000");
    assertThat(warnings(cycle, "run.until=100")).isEmpty();
  }

  @Test
  void aSweepGetsTheWindowOfItsWorstPoint() {
    String swept =
        DECAY.replace("rate = 1", "rate = d") + "parameters.d = 1, sweep.d = [0.5, 2, 1]";
    String warning = warnings(swept);
    assertThat(warning).contains("(d = 2)");
    assertThat(warnings(swept, "run.window=" + warning.replaceAll(".*at most ([0-9.]+),.*", "$1")))
        .isEmpty();
  }

  @Test
  void anExtensionKeepsTheWarningOfItsOwnEnd() {
    Path run = Cli.simulate(dir, DECAY, "initial.N=1e7", "run={window=0.04, until=1}");
    assertThat(Results.open(run).warnings()).isEmpty();
    Cli.run("resume", run, "--until", 9, "--no-report").succeeded();
    assertThat(Results.open(run).warnings())
        .singleElement()
        .asString()
        .contains("miss N by 17% at time 9");
  }

  @Test
  void aShortRunIsJudgedAtItsOwnEnd() {
    assertThat(warnings(DECAY, "run={until=0.01, window=0.45}")).isEmpty();
  }
}
