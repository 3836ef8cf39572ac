package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import dev.patchwork.Row;
import dev.patchwork.Simulation;
import dev.patchwork.Statistics;
import dev.patchwork.results.RunFolder;
import dev.patchwork.scenario.Examples;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Multilevel splitting against closed forms. */
class RareEventsTest {
  /**
   * A walk from 1 that goes up half as often as down. It reaches n with probability 1 / (2^n − 1).
   */
  private static final String WALK =
      """
      species = [X], initial.X = 1
      reactions = [{ equation = "X -> 2 X", rate = 1 }, { equation = "X -> 0", rate = 2 }]
      outcomes = [{ name = lost, when = "X == 0" }, { name = high, when = "X >= 14" }]
      run { rare { outcome = high, progress = X, clones = 100 }, replicates = 20, seed = 1 }
      """;

  private static final double HIGH = 1.0 / 16383;

  @TempDir Path dir;

  private static void assertEstimate(Row row, double expected) {
    double error = Math.log(row.number("probability") / row.number("low")) / 2;
    assertThat(error).as("relative standard error").isLessThan(0.2);
    Statistics.assertNear(Math.log(row.number("probability")), Math.log(expected), error);
  }

  @Test
  void aHarmfulMutantHasItsTinyProbability() {
    Path run = Cli.simulate(dir, Examples.text("rare-fixation"), "run.relative-precision=0.4");
    Row fixed = Cli.table(run, "outcomes").get(1);
    assertEstimate(fixed, 1.543707e-8);
    assertThat(fixed.text("count")).isEmpty();
    assertThat(fixed.number("high") - fixed.number("low"))
        .isLessThan(0.4 * fixed.number("probability"));
    assertThat(Results.open(run).warnings()).isEmpty();
  }

  /** The walk's total is the same in any space, and under a common factor on both rates. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "run.algorithm = rejection",
        "run.method = leap",
        "space.size = [3], movement = 1, initial.X = \"patch == 0\"",
        "space.size = [3], movement = 1, initial { X = \"patch == 0\" }, run { method = split, window = 0.1 }",
        "space.size = [3], movement = 1, initial { X = \"patch == 0\" }, run { method = leap, window = 0.1 }",
        "reactions = [{ equation = \"X -> 2 X\", rate = \"2 + sin(time)\" }, { equation = \"X -> 0\", rate = \"4 + 2 * sin(time)\" }]",
        "space.size = [3], initial.X = \"patch == 0\", reactions = [{ equation = \"X -> X + X'\", rate = \"1 / outflow\" }, { equation = \"X -> 0\", rate = 2 }]",
        "run.rare.progress = \"X / 14\"",
        "run.rare.prune = true",
        "space.size = [3], movement = 1, initial { X = \"patch == 0\" }, run.rare.prune = true",
        "species = [X, Y], interventions = [{ when = \"X >= 5\", set.Y = \"Y + 1\" }, { every = 0.3, set.X = X }]"
      })
  void everyMethodAndSpaceGivesTheWalksProbability(String change) {
    assertEstimate(Cli.table(Cli.simulate(dir, WALK + change), "outcomes").get(1), HIGH);
  }

  /** The environment's own births are a Poisson process: six or more by time 1. */
  @Test
  void everyCloneHasAnEnvironmentOfItsOwn() {
    Path run =
        Cli.simulate(
            dir,
            """
        species = [X]
        environment { species = [E], reactions = [{ equation = "0 -> E", rate = 1 }] }
        interventions = [{ when = "E > X", set.X = E }]
        outcomes = [{ name = many, when = "X >= 6" }]
        run { until = 1, rare { progress = X, clones = 300 }, replicates = 20, seed = 1 }
        """);
    assertEstimate(
        Cli.table(run, "outcomes").get(0),
        1 - Math.exp(-1) * (2 + 1 / 2.0 + 1 / 6.0 + 1 / 24.0 + 1 / 120.0));
  }

  /** Where noise dwarfs a step, most trajectories fall back a few steps and then return. */
  @Test
  void pruningSavesWorkWhereTheDriftIsWeak() {
    String weak = WALK.replace("14", "150").replace("rate = 2", "rate = 1.1");
    Path pruned = Cli.simulate(dir, weak, "run.rare.prune=true");
    assertEstimate(Cli.table(pruned, "outcomes").get(1), 0.1 / (Math.pow(1.1, 150) - 1));
    assertThat(new RunFolder(pruned).info().events())
        .isLessThan(new RunFolder(Cli.simulate(dir, weak)).info().events() / 2);
  }

  @Test
  void anInvasionFollowsItsMutant() {
    Path run =
        Cli.simulate(
            dir,
            """
        species = [A, B], initial.A = 14
        reactions = [{ equation = "A + B -> 2 B", rate = 1 }, { equation = "A + B -> 2 A", rate = 2 }]
        invasion { types = [A, B], replace = true, burn-in = 1 }
        run { rare = true, replicates = 20, seed = 1 }
        """);
    assertEstimate(Cli.table(run, "invasion").get(0), 0.5 / (1 - Math.pow(2, -14)));
    assertEstimate(Cli.table(run, "invasion").get(1), HIGH);
  }

  /** The walk is lost after ln 2 on average, with a standard deviation under 0.9. */
  @Test
  void pruningSavesWorkAndKeepsEveryOutcomesWeight() {
    String far = WALK.replace("14", "30");
    Path pruned = Cli.simulate(dir, far, "run.rare.prune=true");
    List<Row> rows = Cli.table(pruned, "outcomes");
    assertEstimate(rows.get(1), 1 / (Math.pow(2, 30) - 1));
    assertThat(rows.get(0).number("probability") + rows.get(1).number("probability"))
        .isCloseTo(1, within(1e-11));
    Statistics.assertNear(rows.get(0).number("mean_time"), Math.log(2), 0.9 / Math.sqrt(2000));
    long events = new RunFolder(pruned).info().events();
    assertThat(events).isLessThan(new RunFolder(Cli.simulate(dir, far)).info().events() / 2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void intervalsCoverTheTruthAndRepeatsAreUnbiased(boolean prune) {
    Path run =
        Cli.simulate(
            dir,
            WALK.replace("14", "7")
                + "parameters.copy = 0, sweep.copy { from = 1, to = 150, steps = 150 }",
            "run.rare.clones=30",
            "run.rare.prune=" + prune);
    List<Row> rows =
        Cli.table(run, "outcomes").stream()
            .filter(row -> row.text("outcome").equals("high"))
            .toList();
    double covered =
        rows.stream()
            .filter(row -> row.number("low") <= 1 / 127.0 && 1 / 127.0 <= row.number("high"))
            .count();
    Statistics.assertNear(covered / 150, 0.95, Math.sqrt(0.95 * 0.05 / 150));
    double[] repeats =
        Cli.table(run, "repeats").stream()
            .filter(row -> row.text("outcome").equals("high"))
            .mapToDouble(row -> 127 * row.number("probability"))
            .toArray();
    Statistics.assertNear(
        DoubleStream.of(repeats).average().orElseThrow(),
        1,
        Math.sqrt(DoubleStream.of(repeats).map(p -> (p - 1) * (p - 1)).sum()) / repeats.length);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split"})
  void threadsLayoutsAndResumingChangeNothing(String method) {
    String scenario =
        WALK.replace("14", "6")
            + "space.size = [3], movement = 1, initial { X = \"patch == 0\" }, run { window = 0.1, replicates = 6, rare.clones = 20, method = "
            + method
            + " }";
    String expected =
        Cli.read(Cli.simulate(dir, scenario, "engine.threads=1").resolve("repeats.csv"));
    assertThat(
            Cli.simulate(dir, scenario, "engine.threads=2", "engine.patches-per-actor=1")
                .resolve("repeats.csv"))
        .hasContent(expected);
    Path stopped = dir.resolve("stopped");
    assertThat(
            Simulation.parse(scenario, "engine.threads=1")
                .run(stopped, Cli.cancellingAfter(1))
                .isComplete())
        .isFalse();
    assertThat(Simulation.resume(stopped).isComplete()).isTrue();
    assertThat(stopped.resolve("repeats.csv")).hasContent(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-X", "X >= 13", "0"})
  void aPoorProgressMeasureIsRefusedOrItsIntervalCovers(String progress) {
    Path run = dir.resolve("run");
    Cli cli =
        Cli.attempt(dir, run, WALK, "run.rare.progress=\"" + progress + "\"", "run.replicates=10");
    if (cli.code() != 0) {
      assertThat(cli.err()).contains("cannot be trusted", "run.rare.progress");
      assertThat(Cli.table(run, "outcomes")).isEmpty();
    } else {
      Row good = Cli.table(Cli.simulate(dir, WALK, "run.replicates=10"), "outcomes").get(1);
      Row poor = Cli.table(run, "outcomes").get(1);
      assertThat(good.number("probability"))
          .isLessThan(1e-3)
          .isBetween(poor.number("low"), poor.number("high"));
    }
  }

  /**
   * A declining type leaves its patch with a chance of 2e-7, and then persists with one of a half.
   */
  @Test
  void aSeldomHopWidensTheInterval() {
    String scenario =
        """
        parameters.b = 0.5, species = [X], space { size = [2], boundary = reflecting }, movement = 1e-7
        reactions = [{ equation = "X -> 2 X", rate = b }, { equation = "X -> 0", rate = 1 }]
        patches = [{ where = "patch == 0", initial.X = 1 }, { where = "patch == 1", parameters.b = 2 }]
        outcomes = [{ name = lost, when = "X == 0" }, { name = many, when = "X >= 35" }]
        run { rare { outcome = many, progress = X, clones = 100 }, replicates = 10, seed = 1 }
        """;
    Row row = Cli.table(Cli.simulate(dir, scenario), "outcomes").get(1);
    assertThat(1e-7).isBetween(row.number("low"), row.number("high"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "run.rare=true # a formula that grows",
        "run.rare.outcome=hihg # did you mean",
        "run.method=ode # stochastic method",
        "run.replicates=1 # at least 2",
        "output.events=all # no one history",
        "run.precision=0.1 # relative-precision"
      })
  void whatHasNoMeaningIsRefused(String setting, String message) {
    assertThatThrownBy(() -> Simulation.parse(WALK, setting)).hasMessageContaining(message);
  }

  /**
   * Two seasonal streams of 40,000 arrivals each. At time 2 their difference is normal, and 3.09
   * standard deviations leave 1e-3.
   */
  @ParameterizedTest
  @ValueSource(strings = {"leap", "sde"})
  @Tag("slow")
  void largeCountsWithTimeInTheirRatesHaveTheirNormalTail(String method) {
    Path run =
        Cli.simulate(
            dir,
            """
    species = [X, Y, Over], initial { X = 1e7, Y = 1e7 }, formulas.inflow = "1e4 * (time + 1 + sin(pi * time))"
    reactions = [{ equation = "0 -> X", rate = inflow }, { equation = "0 -> Y", rate = inflow }]
    interventions = [{ at = 2, set.Over = 1 }]
    outcomes = [{ name = ahead, when = "Over * (X - Y) >= 3.090232 * sqrt(8e4)" }]
    run { until = 2, rare { progress = "X - Y", clones = 100 }, replicates = 20, seed = 1 }
    """,
            "run.method=" + method,
            method.equals("sde") ? "run={window=0.05, rare.clones=400}" : "run.window=null");
    assertEstimate(Cli.table(run, "outcomes").get(0), 1e-3);
  }
}
