package dev.patchwork.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.patchwork.Cli;
import dev.patchwork.Layered;
import dev.patchwork.Results;
import dev.patchwork.Simulation;
import dev.patchwork.Statistics;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.scenario.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The errors that are foreseen of the steps of sde and leap, against closed forms. */
class StepErrorWarningTest {
  private static final String DECAY =
      """
    species = [N], initial.N = 100000, reactions = [{ equation = "N -> 0", rate = 1 }]
    run { until = 2, method = sde, window = 0.2, seed = 1 }
    """;

  private static final String GROWTH =
      """
    species = [X], initial.X = 1e4, reactions = [{ equation = "X -> 2 X", rate = r }]
    run { until = 5, method = sde, window = 0.1, seed = 1 }
    """;

  /** At its neutral centre, where each species gains a variance of 2e6 in a unit of time. */
  private static final String CENTRE =
      """
    species = [X, Y], initial { X = 1e6, Y = 1e6 }
    reactions = [{ equation = "X -> 2 X", rate = 1 }, { equation = "X + Y -> 2 Y", rate = 1e-6 }, { equation = "Y -> 0", rate = 1 }]
    run { until = 160, seed = 1 }
    """;

  @TempDir Path dir;

  private static String warnings(String scenario, String... settings) {
    return String.join(
        "\n",
        new Trials(
                Layered.load("scenario", new ScenarioSource(scenario, Map.of()), List.of(settings)))
            .warnings());
  }

  /** Euler's steps, with a half at each end, leave 0.9² · 0.8^9 for e^−2, which is 20% too few. */
  @Test
  void sdeNamesItsStepsErrorAndAWindowThatMendsIt() {
    assertThat(warnings(DECAY)).contains("miss N by 20% at time 2", "at most 0.02");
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
  @ValueSource(
      strings = {
        "interventions = [{ at = 0.2, keep.N = 0.9 }]",
        "environment { species = [hot], reactions = [{ equation = \"0 -> hot\", propensity = \"100 * (1 - hot)\" }] }, reactions = null, reactions = [{ equation = \"N -> 0\", rate = hot }]",
        "species = [N, M], space.size = [3], initial.M = \"100 * (patch == 2)\", outcomes = [{ when = \"total(M > 0) >= 3\" }]",
        "space.size = [2], transfers = moves.csv"
      })
  void sdeSeesItsErrorBesideOtherFeatures(String keys) throws IOException {
    Files.writeString(dir.resolve("moves.csv"), "time,from,to,count\n1,0,1,5\n");
    assertThat(Simulation.load(Cli.write(dir, DECAY + keys)).warnings())
        .anyMatch(warning -> warning.matches(".*miss N( in patch .)? by (19|2.)%.*"));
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
    assertThat(warnings(cycle)).contains("steps miss");
    assertThat(warnings(cycle, "run.until=50")).isEmpty();
    assertThat(warnings(cycle, "run={until=1e6, window=2e-6}"))
        .contains("may miss", "at time 1000000");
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

  /** 1.05² · 1.1^49 is 21% short of e^5. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "parameters.r = 1, space.size = [10, 10], patches = [{ where = \"patch == 0\", parameters.r = 0.1 }]; X in patch 1",
        "parameters.r = 0.1, space.size = [30, 30], patches = [{ where = \"patch == 457\", parameters.r = 1 }]; X in patch 457",
        "parameters.r = 0, space.size = [40], patches = [{ parameters.r = \"patch / 39\" }]; X in patch 39",
        "parameters.r = 0, space.size = [3], run.until = 6, interventions = [{ at = 1, where = \"patch > 0\", set.r = 1 }]; X in patch 1",
        "parameters.r = 1, space.size = [200, 200], movement.X = 1e-9, initial.X = \"1e4 * (patch == 7)\"; X in patch 7",
        "formulas.r = \"time >= 2500\", run.until = 2505; X"
      })
  void anErrorIsFoundWhereverAndWheneverItArises(String keys, String what) {
    assertThat(warnings(GROWTH + keys)).contains("miss " + what + " by 21%");
  }

  /** Ten pulses each multiply by 1.4 for e^0.4, which leaves 47% too few. */
  @Test
  void aPulseInsideAStepCountsInFull() {
    String pulse = "formulas.r = \"2 * (mod(time, 10) >= 5.1 && mod(time, 10) < 5.3)\"";
    assertThat(warnings(GROWTH + pulse, "run={window=1, until=100}")).contains("miss X by 47%");
  }

  /** The rate's mean is 0, but each step loses (r·h)² / 2: e^−0.25 in all, or 22%. */
  @Test
  void seasonsThatCancelStillErr() {
    String seasons =
        "reactions=[{equation=\"X -> 2 X\", rate=\"1 + sin(5 * time)\"}, {equation=\"X -> 0\", rate=1}]";
    assertThat(warnings(GROWTH, seasons, "run={window=0.005, until=200}"))
        .contains("miss X by 22%");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "draws.r = \"uniform(0, 1)\", run.until = 4",
        "parameters.r = 0, space.size = [5, 5], patches = [{ parameters.r = \"normal(0, 0.5)\" }]",
        "parameters.r = 0, interventions = [{ every = 1, set.r = \"normal(0, 1)\" }]",
        "formulas.r = good, environment { species = [good], reactions = [{ equation = \"0 -> good\", propensity = \"0.2 * (1 - good)\" }] }"
      })
  void chanceIsFollowedThroughSeveralReplicates(String keys) {
    for (int seed = 1; seed <= 4; seed++) {
      assertThat(warnings(GROWTH + keys, "run={replicates=100, seed=" + seed + "}"))
          .contains("miss X", "(replicate ");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "parameters.r = 0.1, space.size = [9], patches = [{ where = \"patch == 0\", parameters.r = 1, initial.X = 0 }]",
        "parameters.r = 1, reactions += { equation = \"X -> 0\", rate = \"X / 1e7\" }, run { window = 0.0004, until = 4000 }",
        "parameters.r = 1, reactions += { equation = \"X -> 0\", rate = \"X / 1e7\" }, run { window = 0.0004, until = 1e7 }",
        "parameters.r = 1, run { until = 0 }",
        "parameters.r = 1, run { method = leap, window = null, until = 20, max-count = 1e15 }",
        "parameters.r = 1, run { method = leap, window = null, until = 0 }"
      })
  void aHarmlessErrorIsNotWarnedOf(String keys) {
    assertThat(warnings(GROWTH + keys)).doesNotContain("miss");
  }

  /** Its own steps must stay stable at rest, also when the noise has been too large to follow. */
  @Test
  void aSweepOfAFewMutantsIsNoTroubleForLeap() {
    assertThat(warnings(Examples.text("delta-sweep"), "run.method=leap")).isEmpty();
  }

  /** Euler's stationary variance is 1 / (1 − h / 2) times the true one: 1.25, or 1.118². */
  @Test
  void anInflatedVarianceIsWarnedOf() {
    String inflow = "reactions=[{equation=\"N -> 0\", rate=1}, {equation=\"0 -> N\", rate=1e5}]";
    assertThat(warnings(DECAY, inflow, "run={window=0.4, until=20.2}"))
        .contains("miss the standard deviation of N by 12%");
  }

  /** Each step widens the cycles by 1 + h², so their variance is (e^1.6 − 1) / 1.6, or 1.57². */
  @Test
  void sdeWidensCyclesThatNoiseDrives() {
    assertThat(warnings(CENTRE, "run={method=sde, window=0.01}"))
        .containsPattern("miss the standard deviation of [XY] by 5[5-9]%");
  }

  @Test
  void soDoesLeapUntilItsAdviceIsTaken() {
    String warning = warnings(CENTRE, "run.method=leap");
    assertThat(warning).contains("run.tolerance is too large", "miss the standard deviation of");
    String advised = "run.tolerance=" + warning.replaceAll(".*at most ([0-9.]+),.*", "$1");
    assertThat(warnings(CENTRE, "run.method=leap", advised)).isEmpty();
    double error = 1 / Math.sqrt(2 * 800);
    assertThat(shareOfTheTrueDeviation("run.tolerance=0.03")).isGreaterThan(1 + 4 * error);
    assertThat(shareOfTheTrueDeviation(advised)).isCloseTo(1, within(4 * error));
  }

  /**
   * A source and a sink grow together, so the error of long windows grows with time. The means are
   * by the matrix exponential.
   */
  @ParameterizedTest
  @ValueSource(strings = {"split", "leap"})
  void theErrorOfHopsAddsUpBetweenASourceAndASink(String method) {
    String scenario =
        """
    species = [N], initial.N = 1000, parameters.b = 0, space.size = [2], movement.N = 1
    reactions = [{ equation = "N -> 2 N", rate = b }, { equation = "N -> 0", rate = 1 }]
    patches = [{ where = "patch == 0", parameters.b = 1.8 }]
    run { until = 30, window = 0.1, seed = 1 }
    """
            + "run.method = "
            + method;
    // Half a window's growth, Heun's hops at rate 2 each way, and the other half; against the true
    // leading rate.
    double stay = 1 - 0.2 + 0.2 * 0.2;
    double trace = stay * (Math.exp(0.08) + Math.exp(-0.1));
    double determinant = (2 * stay - 1) * Math.exp(-0.02);
    double stepped = Math.log(trace / 2 + Math.sqrt(trace * trace / 4 - determinant)) / 0.1;
    double lost = Math.expm1(30 * (stepped - (-2.1 + Math.hypot(0.9, 2))));
    String warning = warnings(scenario);
    assertThat(warning).contains("run.window is too long for " + method, "miss N in patch 0");
    // The forecast leaves out higher orders of the window.
    assertThat(Double.parseDouble(warning.replaceAll(".* by ([0-9.]+)%.*", "$1")) / 100)
        .isCloseTo(lost, withinPercentage(10));
    assertThat(
            warnings(scenario, "run.window=" + warning.replaceAll(".*at most ([0-9.]+),.*", "$1")))
        .isEmpty();
    assertThat(warnings(scenario, "patches=[]")).isEmpty();
  }

  @Test
  void theResidentIsFollowedThroughABurnIn() {
    String invasion =
        "species = [X, Y], parameters.r = 1, invasion { types = [X, Y], burn-in = 5 }, run.until = 9, reactions += { equation = \"Y -> 2 Y\", rate = 0.1 }";
    assertThat(warnings(GROWTH + invasion))
        .contains("miss X by 21% at time 5 (mutant = Y, resident = X)");
  }

  @Test
  void aSampleIsJudgedAfterTheInterventionsOfItsTime() {
    String refill = "interventions=[{every=2, set.N=1e5}]";
    assertThat(warnings(DECAY, refill, "run={until=6, every=2}")).isEmpty();
    assertThat(warnings(DECAY, refill, "run={until=6, every=1.5}")).contains("miss N", ".5; use");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "species = [S, I], initial { S = 1e6, I = 30 }, reactions = [{ equation = \"S + I -> 2 I\", rate = 5e-7 }, { equation = \"I -> 0\", rate = 0.2 }], run { method = sde, window = 0.2, until = 75 }",
        "species = [N], initial.N = 1000, reactions = [{ equation = \"N -> 2 N\", rate = \"N < 1e5\" }, { equation = \"N -> 0\", rate = 0.5 }], run { method = leap, until = 50, every = 1 }"
      })
  void noiseAfterAnEpidemicOrAtACeilingRaisesNoAlarm(String scenario) {
    assertThat(warnings(scenario)).doesNotContain("standard deviation");
  }

  private double shareOfTheTrueDeviation(String tolerance) {
    Path run = Cli.simulate(dir, CENTRE, "run={method=leap, replicates=800}", tolerance);
    return Statistics.last(run, "summary").number("X_sd") / Math.sqrt(2e6 * 160);
  }
}
