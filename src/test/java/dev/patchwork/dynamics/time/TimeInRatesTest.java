package dev.patchwork.dynamics.time;

import static dev.patchwork.Statistics.assertMean;
import static dev.patchwork.Statistics.assertNear;
import static dev.patchwork.Statistics.assertProbability;
import static dev.patchwork.Statistics.last;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.scenario.Examples;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rates that read the time, against closed forms. */
class TimeInRatesTest {
  @TempDir Path dir;

  private static String immigration(String rate) {
    return "species = [X], reactions = [{ equation = \"0 -> X\", rate = \""
        + rate
        + "\" }]\nrun { until = 3, seed = 1, replicates = 2000 }\n";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      2 * time; 9
      if(time > 2.5, 8, 0); 4
      5e6 * (abs(time - 1.234567) < 5e-7); 5
      4e5 * exp(-((time - 2) / 1e-5)^2); 7.0898154036
      3 * floor(time); 9
      10 * (mod(time, 1) < 0.1); 3
      max(0, 3 * sin(2 * pi * time)); 2.8647889757
      """)
  void arrivalsArePoissonWithTheRatesIntegral(String rate, double integral) {
    for (String method : List.of("method=exact", "method=split, window=0.7")) {
      Row end = last(Cli.simulate(dir, immigration(rate), "run={" + method + "}"), "summary");
      assertMean(end, "X", integral, integral);
      assertNear(
          Math.pow(end.number("X_sd"), 2),
          integral,
          Math.sqrt((integral + 2 * integral * integral) / 2000));
    }
    assertThat(
            last(Cli.simulate(dir, immigration(rate), "run={method=ode, replicates=1}"), "totals")
                .number("X"))
        .isCloseTo(integral, within(1e-6 * integral));
    Row noisy =
        last(
            Cli.simulate(
                dir,
                immigration("1e4 * " + "(" + rate + ")"),
                "run={method=sde, window=0.05, replicates=50}"),
            "summary");
    assertMean(noisy, "X", 1e4 * integral, 1e4 * integral);
  }

  @Test
  void aFounderUnderSeasons() {
    Path run =
        Cli.simulate(
            dir,
            """
        species = [X], initial.X = 1
        reactions = [
          { equation = "X -> 2 X", rate = "1.2 * (1 + 0.5 * sin(2 * pi * time / 5))" }
          { equation = "X -> 0", rate = 1 }
        ]
        observables.extinct = "X == 0"
        run { until = 10, seed = 1, replicates = 20000 }
        """);
    Row end = last(run, "summary");
    // Survivors are geometric with the mean m / s, so E[X²] = m (2 m / s − 1).
    double mean = 7.38906;
    assertMean(end, "X", mean, mean * (2 * mean / (1 - 0.741642) - 1) - mean * mean);
    assertMean(end, "extinct", 0.741642, 0.741642 * (1 - 0.741642));
  }

  @Test
  void aReplicateWhoseRatesHaveEndedIsUndecided() {
    Path run =
        Cli.simulate(
            dir,
            immigration("if(time < 1, 1, 0)")
                + "outcomes = [{ name = arrived, when = \"X > 0\" }], run.until = null");
    assertProbability(Cli.table(run, "outcomes").get(0), 1 - Math.exp(-1));
  }

  @Test
  void aRateThatWakesLateIsWaitedFor() {
    Path run =
        Cli.simulate(
            dir,
            immigration("time > 1e6")
                + "outcomes = [{ name = arrived, when = \"X > 0\" }], run.until = null");
    assertNear(
        Cli.table(run, "outcomes").get(0).number("mean_time"), 1e6 + 1, Math.sqrt(1.0 / 2000));
  }

  @ParameterizedTest
  @ValueSource(strings = {"method=exact", "method=split, window=0.1"})
  void aRateThatTurnsNegativeStopsTheRun(String method) {
    Cli run = Cli.attempt(dir, dir.resolve("out"), immigration("1 - time"), "run={" + method + "}");
    assertThat(run.code()).isNotZero();
    assertThat(run.err()).contains("0 -> X").containsPattern("at time 1\\b");
  }

  @Test
  void aLotterysGenerationReadsTheTimeAtItsStart() {
    Path run =
        Cli.simulate(
            dir,
            """
        lottery { territories = 1000, types = [{ name = A, b = 0, c = 1, d = "0.1 * time" }] }
        initial.A = 1000
        run { until = 3, every = 1, method = expected }
        """);
    assertThat(last(run, "totals").number("A")).isCloseTo(1000 * 0.9 * 0.8, within(1e-9));
  }

  @Test
  void aLotterysMovementFollowsTheCounts() {
    String scenario =
        """
        lottery { territories = 1000, types = [{ name = A, b = 1, c = 1, d = 0.5 }] }
        space { lattice = complete, size = [2] }
        patches = [{ where = "patch == 0", initial.A = 10 }]
        movement.A = "if(A > 20, 0.3, 0)"
        run { until = 10, method = expected }
        """;
    assertThat(last(Cli.simulate(dir, scenario), "patches").number("A")).isGreaterThan(1);
  }

  @Test
  void theorySaysThatItDoesNotApply() {
    Cli theory =
        Cli.run(
            "theory",
            Cli.write(dir, Examples.text("well-mixed")),
            "--set",
            "formulas.season=\"1 + sin(time)\"",
            "--set",
            "movement.X=season",
            "--set",
            "invasion={types=[X, Y], burn-in=0}");
    assertThat(theory.out() + theory.err()).contains("does not apply", "changes with time");
  }

  /**
   * Bounds on these would be undefined near 0, or where exp overflows. The means are by quadrature.
   */
  @ParameterizedTest
  @Timeout(60)
  @CsvSource({
    "100 * (1 - exp(-0.2 * time))^2.9, 10, 281.69",
    "100 * sqrt(1 - cos(time)^2), 3, 199.0",
    "100 * (1 + 0.5 * sin(time)) / (1 + exp(time - 100)), 1095, 10038.3",
    "100 / (exp(time - 10) + exp(10 - time)), 730, 157.075"
  })
  void rootsOfZeroAndOverflowsAreSampled(String rate, double until, double mean) {
    for (String method : List.of("exact", "sde")) {
      List<Row> rows =
          Cli.table(
              Cli.simulate(
                  dir,
                  "species = [A], reactions = [{ equation = \"0 -> A\", rate = \"" + rate + "\" }]",
                  "run={seed=1, replicates=20, until="
                      + until
                      + ", window="
                      + until / 10
                      + ", method="
                      + method
                      + "}"),
              "summary");
      assertThat(rows.get(rows.size() - 1).number("A_mean"))
          .isCloseTo(mean, within(4 * Math.sqrt(mean / 20)));
    }
  }
}
