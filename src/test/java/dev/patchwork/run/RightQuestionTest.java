package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An experiment answers the question that its scenario asks, or is refused. */
class RightQuestionTest {
  private static final String LOGISTIC =
      """
      species = [A, B]
      reactions = [
        { equation = "A -> 2 A", rate = 1 }, { equation = "A -> 0", rate = "(A + B) / 100" }
        { equation = "B -> 2 B", rate = 1 }, { equation = "B -> 0", rate = "(A + B) / 100" }
      ]
      invasion.types = [A, B]
      run { replicates = 500, seed = 1 }
      """;

  @TempDir Path dir;

  @Test
  void endedReplicatesCountWithTheirLastState() {
    Path run =
        Cli.simulate(
            dir,
            """
        species = [X], initial.X = 1
        reactions = [{ equation = "X -> 2 X", rate = 1 }, { equation = "X -> 0", rate = 1 }]
        outcomes = [{ name = lost, when = "X == 0" }]
        run { until = 10, every = 5, replicates = 4000, seed = 1 }
        """);
    // Critical branching keeps its mean, has the variance 2t, and lasts with probability 1 / (1 +
    // t).
    Row last = Statistics.last(run, "summary");
    assertThat(last.number("runs")).isEqualTo(4000);
    Statistics.assertMean(last, "X", 1, 20);
    Statistics.assertNear(last.number("running") / 4000, 1 / 11.0, Math.sqrt(10 / 121.0 / 4000));
  }

  @Test
  void theSummaryGoesOnWhenAllHaveEnded() {
    Path run =
        Cli.simulate(
            dir,
            """
        species = [X], reactions = [{ equation = "0 -> X", rate = 100 }]
        outcomes = [{ name = full, when = "X == 3" }]
        run { until = 3, every = 1, replicates = 5, seed = 1 }
        """);
    assertThat(Cli.read(run.resolve("summary.csv")).lines())
        .containsExactly(
            "time,runs,X_mean,X_sd,running", "0,5,0,0,5", "1,5,3,0,0", "2,5,3,0,0", "3,5,3,0,0");
  }

  @Test
  void aResidentThatDrawsNobodyHasDiedOut() {
    Path run =
        Cli.simulate(
            dir, LOGISTIC + "initial.A = \"poisson(1)\", invasion.burn-in = 1e-6, run.until = 0.1");
    Statistics.assertMean(Cli.table(run, "summary").get(0), "B", 1, 1);
    Row gone =
        Cli.table(run, "outcomes").stream()
            .filter(row -> row.text("outcome").equals("resident died out"))
            .findFirst()
            .orElseThrow();
    Statistics.assertProbability(gone, Math.exp(-1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "interventions = [{ every = 1, keep { A = 0.5, B = 0.5 } }]",
        "reactions += { equation = \"A -> 0\", name = winter, rate = \"0.1 * (1 + sin(time))\" }",
        "environment { species = [wet], reactions = [{ equation = \"0 -> wet\", rate = 1 }] }"
      })
  void aResidentThatIsNeverAtRestNeedsABurnIn(String change) {
    Cli attempt = Cli.attempt(dir, dir.resolve("out"), LOGISTIC + change);
    assertThat(attempt.code()).isNotZero();
    assertThat(attempt.err()).contains("give invasion.burn-in");
  }

  @Test
  void underOdeTheMutantMeetsTheResidentOfItsTime() {
    Path run =
        Cli.simulate(
            dir,
            LOGISTIC
                + "initial.A = 10, invasion.burn-in = 2, run { method = ode, replicates = 1, until = 40, every = 1 }");
    // Neutral types keep their shares, and together they fill the capacity.
    double resident = 100 / (1 + 9 * Math.exp(-2));
    assertThat(Statistics.last(run, "totals").number("B"))
        .isCloseTo(100 / (resident + 1), within(1e-4));
  }

  @Test
  void underOdeTheMutantLandsInOnePatchAndRunsToItsEnd() {
    Path run =
        Cli.simulate(
            dir,
            LOGISTIC.replace("B -> 2 B\", rate = 1", "B -> 2 B\", rate = 2")
                + "space.size = [3], movement = 0.1, invasion { burn-in = 50, where = \"patch == 2\", replace = true }\n"
                + "run { method = ode, replicates = 1 }, output.patches-every = 50");
    assertThat(Cli.table(run, "patches"))
        .filteredOn(row -> row.text("mutant").equals("B") && row.number("time") == 50)
        .extracting(row -> row.number("B"))
        .containsExactly(0.0, 0.0, 1.0);
    assertThat(Cli.table(run, "invasion"))
        .extracting(row -> row.number("probability"))
        .containsExactly(0.0, 1.0);
  }

  @Test
  void emptySitesAreNoStageOfATypeThatRainsOnThem() {
    Path run =
        Cli.simulate(
            dir,
            """
      species = [A, B, Empty], initial { A = 4, Empty = 0 }, parameters.rain = 1e-12
      reactions = [
        { equation = "A -> Empty", rate = 1 }, { equation = "A + Empty -> 2 A", rate = 1e4 }
        { equation = "B -> Empty", rate = 1 }, { equation = "B + Empty -> 2 B", rate = 1e4 }
        { equation = "Empty -> B", rate = rain }
      ]
      invasion { types = [A, B], burn-in = 0.1, replace = true }
      run { replicates = 1000, seed = 1 }
      """);
    assertThat(Cli.table(run, "invasion"))
        .hasSize(2)
        .allSatisfy(row -> Statistics.assertProbability(row, 0.25));
  }

  @Test
  void seedsStayAStageWhereAnotherTypeMutatesIntoThem() {
    Path run =
        Cli.simulate(
            dir,
            """
      species = [A, B, Seed], initial.A = 1
      reactions = [
        { equation = "A -> 0", rate = 1 }, { equation = "B -> 0", rate = 1 }, { equation = "A -> A + Seed", rate = 1e-12 }
        { equation = "B -> Seed", rate = 1 }, { equation = "Seed -> B", rate = 1 }
      ]
      invasion { types = [A, B], burn-in = 0.1 }
      run { replicates = 1000, seed = 1 }
      """);
    // From an adult p = 1/3 + s/3, and from a seed s = 1/2 + p/2.
    Statistics.assertProbability(Cli.table(run, "invasion").get(1), 0.6);
  }

  @Test
  void precisionIsThatOfTheReportedProbability() {
    Path run =
        Cli.simulate(
            dir,
            """
        species = [A, B], initial.A = 1
        reactions = [{ equation = "A -> 0", rate = 1 }, { equation = "B -> 0", rate = 1 }]
        invasion { types = [A, B], burn-in = 2 }
        run { replicates = 100000, precision = 0.1, seed = 1 }
        """);
    assertThat(Cli.table(run, "invasion"))
        .hasSize(2)
        .allSatisfy(row -> assertThat(row.number("high") - row.number("low")).isBetween(0.09, 0.1));
  }

  @Test
  void aTinyProbabilityHasAnIntervalOfSomeWidth() {
    Path run =
        Cli.simulate(
            dir,
            """
        species = [X, D]
        reactions = [{ equation = "0 -> X", rate = 1 }, { equation = "0 -> D", rate = 1 }]
        outcomes = [{ name = failed, when = "D > 0" }, { name = far, when = "X >= 560" }]
        run { rare { outcome = far, progress = X, clones = 400 }, replicates = 10, seed = 1 }
        """);
    Row far = Cli.table(run, "outcomes").get(1);
    // The interval is 2.26 standard errors to either side, on a logarithmic scale.
    double error = Math.log(far.number("high") / far.number("low")) / (2 * 2.26);
    assertThat(error).isPositive();
    Statistics.assertNear(Math.log(far.number("probability")), -560 * Math.log(2), error);
  }
}
