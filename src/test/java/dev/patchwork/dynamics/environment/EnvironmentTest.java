package dev.patchwork.dynamics.environment;

import static dev.patchwork.Statistics.assertMean;
import static dev.patchwork.Statistics.assertNear;
import static dev.patchwork.Statistics.assertProbability;
import static dev.patchwork.Statistics.last;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shared environment, and what is drawn. */
class EnvironmentTest {
  private static final String WET =
      """
      environment {
        species = [wet], initial.wet = 1
        reactions = [{ equation = "wet -> 0", rate = 1 }, { equation = "0 -> wet", propensity = "1 - wet" }]
      }
      """;
  private static final String RAIN =
      WET
          + """
      species = [X], reactions = [{ equation = "0 -> X", rate = "10 * wet" }]
      space { lattice = complete, size = [2] }
      observables { first = "total(if(patch == 0, X, 0))", product = "first * (X - first)", soil = wet }
      run { until = 2, seed = 1, replicates = 3000 }
      """;
  private static final double MEAN = 12.4542;
  private static final double COVARIANCE = 31.706;

  /** Everything at once, on a grid. */
  private static final String GRID =
      WET
          + """
      draws.luck = "uniform(0.9, 1.1)"
      species = [X]
      reactions = [
        { equation = "X -> 2 X", rate = "luck * soil * (1.5 + sin(3 * time))" }
        { equation = "X -> 0", propensity = "X * X / if(wet, 20, 5)" }
      ]
      parameters.soil = 1
      patches = [{ parameters.soil = "gamma(10, 0.1)" }]
      initial.X = "poisson(5)"
      movement.X = "0.1 * (1 + cos(time))"
      interventions = [{ every = luck, set.X = "X + poisson(2)" }]
      space.size = [4, 4]
      run { until = 8, every = 1, seed = 3, window = 0.25 }
      """;

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde", "ode"})
  void patchesShareIt(String method) {
    Row end = last(Cli.simulate(dir, RAIN, "run={window=0.5, method=" + method + "}"), "summary");
    assertMean(end, "first", MEAN, COVARIANCE + (method.equals("ode") ? 0 : MEAN));
    assertMean(end, "product", COVARIANCE + MEAN * MEAN, Math.pow(end.number("product_sd"), 2));
    assertMean(end, "soil", (1 + Math.exp(-4)) / 2, 0.25);
  }

  @Test
  void itsTableExplainsTheRunWithoutNoise() {
    Path run = Cli.simulate(dir, RAIN, "run={method=ode, replicates=1, until=20}");
    List<Row> changes = Cli.table(run, "environment");
    assertThat(changes.get(0).columns()).containsExactly("replicate", "time", "wet");
    double wetFor = 0;
    for (int i = 0; i < changes.size(); i++) {
      double end = i + 1 < changes.size() ? changes.get(i + 1).number("time") : 20;
      wetFor += changes.get(i).number("wet") * (end - changes.get(i).number("time"));
    }
    assertThat(changes).hasSizeGreaterThan(5);
    assertThat(last(run, "totals").number("first")).isCloseTo(10 * wetFor, within(1e-7));
    Path exact = Cli.simulate(dir, RAIN, "run={replicates=1, until=20}");
    assertThat(Cli.read(exact.resolve("environment.csv")))
        .isEqualTo(Cli.read(run.resolve("environment.csv")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde", "ode"})
  @Tag("slow")
  void layoutSamplingAndResumingChangeNothing(String method) {
    String scenario = GRID + "run.method = " + method;
    Path plain = Cli.simulate(dir, scenario, "engine.threads=1");
    Path cut =
        Cli.simulate(dir, scenario, "engine={threads=2, patches-per-actor=1}", "run.until=3.3");
    Cli.run("resume", cut, "--until", 8).succeeded();
    for (String table : List.of("totals.csv", "environment.csv")) {
      assertThat(Cli.read(cut.resolve(table))).isEqualTo(Cli.read(plain.resolve(table)));
    }
    Path dense =
        Cli.simulate(
            dir,
            scenario,
            "run.every=0.07",
            "engine.patches-per-actor=5",
            "run.window=" + (method.equals("exact") ? 0.013 : 0.25));
    assertThat(last(dense, "totals").toString()).isEqualTo(last(plain, "totals").toString());
  }

  @Test
  void aReplayGivesTheRecordedEvents() {
    Path recorded = Cli.simulate(dir, GRID, "output.events=[5]", "run.replicates=2");
    Path replayed = Cli.simulate(dir, GRID, "run.replicates=2");
    assertThat(Cli.run("events", replayed, "--patch", 5, "--replicate", 1).succeeded())
        .contains("arrival")
        .isEqualTo(Cli.run("events", recorded, "--patch", 5, "--replicate", 1).succeeded());
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde", "ode"})
  void anOutcomeMayWaitForIt(String method) {
    Path run =
        Cli.simulate(
            dir,
            RAIN,
            "outcomes=[{name=dry, when=\"wet == 0\"}]",
            "run={until=null, replicates=400, window=0.3, method=" + method + "}");
    Row dry = Cli.table(run, "outcomes").get(0);
    assertThat(dry.number("probability")).isEqualTo(1);
    assertNear(dry.number("mean_time"), 1, Math.sqrt(1.0 / 400));
  }

  @Test
  void anExtinctPopulationEndsAlthoughTheWeatherGoesOn() {
    Path run =
        Cli.simulate(
            dir,
            WET
                + """
        species = [X], initial.X = 1
        reactions = [{ equation = "X -> 0", rate = wet }, { equation = "X -> 2 X", rate = wet }]
        outcomes = [{ name = many, when = "X == 4" }]
        run { seed = 1, replicates = 1000 }
        """);
    assertProbability(Cli.table(run, "outcomes").get(0), 0.25);
  }

  @Test
  void drawsAreMadeOnceAReplicatePatchOrFiring() {
    Path run =
        Cli.simulate(
            dir,
            """
        draws.n = "poisson(4)"
        species = [Replicate, Patch, Firing], reactions = []
        initial { Replicate = n, Patch = "poisson(4)" }
        interventions = [{ at = [1, 2], set.Firing = "Firing + poisson(2)" }]
        space.size = [5]
        run { until = 2, seed = 1, replicates = 1000 }
        """);
    Row end = last(run, "summary");
    Map.of("Replicate", 100.0, "Patch", 20.0, "Firing", 20.0)
        .forEach(
            (species, variance) -> {
              assertMean(end, species, 20, variance);
              assertNear(
                  Math.pow(end.number(species + "_sd"), 2),
                  variance,
                  variance * Math.sqrt(2.25 / 1000));
            });
  }

  @Test
  void timesAndCoefficientsFollowASweep() {
    Path run =
        Cli.simulate(
            dir,
            """
        time-unit = hours
        parameters { T = 1, burst = 1, n = 2 }
        species = [B, P]
        reactions = [{ equation = "B -> (burst + 1) P", rate = 100 }]
        interventions = [{ at = T days, set.B = 1 }]
        space.size = ["n + 1"]
        sweep { T = [0.5, 3], burst = [0, 9] }
        run { until = "n * 24", seed = 1 }
        """);
    assertThat(
            Cli.table(run, "totals").stream()
                .filter(row -> row.number("time") == 48)
                .map(row -> row.number("P")))
        .containsExactly(3.0, 30.0, 0.0, 0.0);
  }

  @Test
  void whatCouldGoOnForEverIsStopped() {
    assertThatThrownBy(
            () ->
                Cli.simulate(
                    dir,
                    """
        lottery { territories = 1000, types = [{ name = A, b = 0, c = 1, d = "0.5 * (time < 3)" }] }
        initial.A = 500, outcomes = [{ name = gone, when = "A == 0" }], run.seed = 1
        """))
        .hasMessageContaining("give run.until");
    assertThatThrownBy(
            () ->
                Cli.simulate(
                    dir,
                    RAIN,
                    "environment.reactions=[{equation=\"wet -> 2 wet\", rate=10}]",
                    "run.max-count=1000"))
        .hasMessageContainingAll("in the environment", "max-count");
  }
}
