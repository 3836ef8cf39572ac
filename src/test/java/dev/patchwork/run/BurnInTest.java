package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Where and when an invasion's mutant arrives. A neutral one among N takes over with probability 1
 * / (N + 1).
 */
class BurnInTest {
  private static final String MORAN =
      """
      species = [A, B], initial.A = 5
      reactions = [{ equation = "A + B -> 2 B", rate = 1 }, { equation = "A + B -> 2 A", rate = 1 }]
      invasion.types = [A, B]
      run { replicates = 2000, seed = 1 }
      """;
  private static final String DILUTED =
      """
      species = [A, B], initial.A = 6
      reactions = [
        { equation = "A -> 2 A", rate = 1 }, { equation = "A -> 0", rate = "(A + B) / 10" }
        { equation = "B -> 2 B", rate = 1 }, { equation = "B -> 0", rate = "(A + B) / 10" }
      ]
      interventions = [{ every = 1, keep { A = 0.6, B = 0.6 } }]
      invasion { types = [A, B], burn-in = 4.5 }
      run { replicates = 1000, seed = 1 }
      """;
  private static final String SPACE =
      "space.size = [3], movement = 1, run { window = 0.1, replicates = 400 }\n";

  @TempDir Path dir;

  @Test
  void aMutantThatReplacesOneOfFiveTakesOverOnceInFive() {
    Cli.table(Cli.simulate(dir, MORAN, "invasion.replace=true"), "invasion")
        .forEach(row -> Statistics.assertProbability(row, 0.2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "run.algorithm = rejection",
        "run.method = leap",
        SPACE,
        SPACE + "run.method = split",
        "environment { species = [E], reactions = [{ equation = \"0 -> E\", rate = 1 }] }"
      })
  void aNeutralMutantHasTheShareOfTheResidentsThatItFinds(String change) {
    Path run = Cli.simulate(dir, DILUTED + change);
    List<Row> arrivals =
        Cli.table(run, "totals").stream()
            .filter(row -> row.number("time") == 4.5 && row.text("mutant").equals("B"))
            .toList();
    assertThat(arrivals).allMatch(row -> row.number("B") == 1);
    Row invasion = Cli.table(run, "invasion").get(1);
    assertThat(invasion.number("runs")).isEqualTo(arrivals.size());
    Statistics.assertProbability(
        invasion,
        arrivals.stream().mapToDouble(row -> 1 / (row.number("A") + 1)).average().orElseThrow());
    Row gone = Cli.table(run, "outcomes").get(6);
    assertThat(gone.text("outcome")).isEqualTo("resident died out");
    assertThat(gone.number("count")).isEqualTo(gone.number("runs") - arrivals.size());
    assertThat(
            Results.open(run).warnings().stream().anyMatch(warning -> warning.contains("died out")))
        .isEqualTo(gone.number("count") > 0);
  }

  @Test
  void soHasOneInALotteryWhereAFullPatchMakesRoom() {
    String lottery =
        """
        parameters.d = 0.3
        lottery { territories = 20, types = [{ name = A, b = 100, c = 1, d = d }, { name = B, b = 100, c = 1, d = d }] }
        invasion { types = [A, B], burn-in = 3 }
        run { replicates = 1500, seed = 1 }
        """;
    Path run = Cli.simulate(dir, lottery);
    Statistics.assertProbability(
        Cli.table(run, "invasion").get(0),
        Cli.table(run, "totals").stream()
            .filter(row -> row.number("time") == 3 && row.text("mutant").equals("A"))
            .mapToDouble(row -> 1 / (row.number("B") + 1))
            .average()
            .orElseThrow());
    Row full =
        Statistics.last(
            Cli.simulate(dir, lottery, "parameters.d=1e-6", "run={until=4, replicates=1}"),
            "totals");
    assertThat(List.of(full.number("A"), full.number("B"))).containsExactly(19.0, 1.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "leap", "sde"})
  void theMutantLandsWhereItMayWithEqualChances(String method) {
    Path run =
        Cli.simulate(
            dir,
            MORAN
                + "space.size = [4], reactions = [], invasion { burn-in = 1, where = \"patch >= 2\" }, output.patches-every = 1, run { until = 2, replicates = 200, window = 0.5 }",
            "run.method=" + method);
    List<Row> landed =
        Cli.table(run, "patches").stream()
            .filter(
                row ->
                    row.number("time") == 1
                        && row.text("mutant").equals("B")
                        && row.number("B") == 1)
            .toList();
    assertThat(landed).hasSize(200).allMatch(row -> row.number("patch") >= 2);
    Statistics.assertNear(
        landed.stream().mapToDouble(row -> row.number("patch")).average().orElseThrow(),
        2.5,
        0.5 / Math.sqrt(200));
  }

  @Test
  void aMutantWithNowhereToLandIsCounted() {
    Path run = Cli.simulate(dir, MORAN, "invasion.where=\"A > 9\"", "run.replicates=3");
    assertThat(Cli.table(run, "invasion").get(0).number("runs")).isZero();
    assertThat(Results.open(run).warnings())
        .anyMatch(warning -> warning.contains("no patch could take the mutant"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split"})
  void layoutsChangeNothingAndThePatchsHistoryHasTheArrival(String method) {
    String scenario =
        DILUTED
            + SPACE
            + "invasion.where = \"patch == 1\", output.events = [1], run { replicates = 5, every = 1, method = "
            + method
            + " }";
    Path run = Cli.simulate(dir, scenario, "engine.threads=1");
    Path actors = Cli.simulate(dir, scenario, "engine.patches-per-actor=1", "output.events=none");
    assertThat(actors.resolve("totals.csv")).hasSameTextualContentAs(run.resolve("totals.csv"));
    String history = Cli.run("events", run, "--patch", 1, "--format", "csv").out();
    assertThat(history)
        .containsOnlyOnce("the mutant arrives")
        .isEqualTo(Cli.run("events", actors, "--patch", 1, "--format", "csv").out());
  }

  @Test
  void anotherTypeInTheBurnInIsWarnedOf() {
    Path run =
        Cli.simulate(
            dir,
            MORAN,
            "invasion.burn-in=3",
            "interventions=[{at=2.9, set.A=\"A + 5\"}]",
            "run.replicates=2");
    assertThat(Results.open(run).warnings())
        .anyMatch(warning -> warning.contains("mutant = A") && warning.contains("not alone"));
  }
}
