package dev.patchwork.dynamics.lottery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The lottery through the engine and the command line. */
class LotteryRunTest {
  private static final String EVOLVING =
      """
      lottery {
        territories = 500
        types = [{ name = A, b = 2, c = 1, d = 0.3 }, { name = B, b = 1.5, c = 3, d = 0.3 }]
        mutation { b { rate = 0.02, step = 0.1 }, d { rate = 0.02, step = 0.1 } }
      }
      space { lattice = square, size = [2, 3] }, movement { A = 0.02, B = 0.05 }
      patches = [{ where = "patch == 0", initial { A = 100, B = 100 } }]
      interventions = [{ name = storm, every = 7, keep.A = 0.8 }]
      run { until = 40, every = 5, seed = 3 }, output.patches-every = 5
      """;

  /** The Wright–Fisher model of ten individuals. */
  private static final String NEUTRAL =
      """
      lottery.territories = 20
      lottery.types = [{ name = A, b = 1e7, c = 1, d = 1 }, { name = B, b = 1e7, c = 1, d = 1 }]
      run { replicates = 2000, seed = 1 }
      """;

  @TempDir Path dir;

  private static List<String> results(Path folder) {
    return Stream.of("totals.csv", "traits.csv", "patches.csv")
        .map(file -> Cli.read(folder.resolve(file)))
        .toList();
  }

  private static String events(Path folder) {
    return Cli.run("events", folder, "--patch", 4, "--format", "csv").succeeded();
  }

  @Test
  void layoutsReplayAndResumeGiveTheSameBytes() {
    Path whole =
        Cli.simulate(
            dir, EVOLVING, "engine.threads=1", "engine.patches-per-actor=6", "output.events=all");
    Path apart =
        Cli.simulate(
            dir, EVOLVING, "engine.threads=2", "engine.patches-per-actor=1", "run.until=20");
    Cli.run("resume", apart, "--until", 40).succeeded();
    assertThat(results(apart)).isEqualTo(results(whole));
    assertThat(events(apart))
        .isEqualTo(events(whole))
        .contains("A-recruit", "B-death", "departure", "arrival", "storm");
    List<Row> patches = Cli.table(whole, "patches");
    Row last = patches.get(patches.size() - 2);
    assertThat(events(whole).lines().toList())
        .last()
        .asString()
        .contains(",," + last.text("A") + "," + last.text("B") + ",");
    List<Row> traits = Cli.table(whole, "traits");
    assertThat(traits.get(0).number("b_mean")).isEqualTo(1.75);
    assertThat(traits.get(0).number("density")).isEqualTo(200.0 / 3000);
    assertThat(traits.get(8).number("variants")).isGreaterThan(2);
  }

  @Test
  void outcomesFollowTheSweep() {
    Path folder =
        Cli.simulate(
            dir,
            NEUTRAL
                + """
                parameters.n = 1, sweep.n = [2, 7], initial { A = n, B = "10 - n" }
                outcomes = [{ name = fixed, when = "B == 0" }, { name = lost, when = "A == 0" }]
                """);
    assertThat(Cli.table(folder, "outcomes"))
        .filteredOn(row -> row.text("outcome").equals("fixed"))
        .hasSize(2)
        .allSatisfy(row -> isBinomialShare(row, row.number("n") / 10));
  }

  @Test
  void aNeutralInvaderFixesWithItsInitialShare() {
    assertThat(Cli.table(Cli.simulate(dir, NEUTRAL + "invasion.types = [A, B]"), "invasion"))
        .hasSize(2)
        .allSatisfy(row -> isBinomialShare(row, 1 / 11.0));
  }

  private static void isBinomialShare(Row row, double p) {
    assertThat(row.number("probability")).isCloseTo(p, within(4 * Math.sqrt(p * (1 - p) / 2000)));
  }

  @ParameterizedTest
  @CsvSource({"exact, 0.2", "expected, 2", "mean-field, 2", "classic, 2"})
  void aRunAtRestEndsUndecided(String method, double b) {
    Path folder =
        Cli.simulate(
            dir,
            """
            lottery { territories = 100, types = [{ name = A, b = b, c = 1, d = 0.5 }] }
            space { lattice = square, size = [3] }, movement.A = 0.1
            patches = [{ where = "patch == 0", initial.A = 10 }]
            outcomes = [{ name = full, when = "A >= 300" }], run.seed = 1
            """
                + "parameters.b = "
                + b,
            "run.method=" + method);
    assertThat(Cli.table(folder, "outcomes"))
        .extracting(row -> row.text("outcome") + row.text("count"))
        .containsExactly("full0", "undecided1");
  }

  @ParameterizedTest
  @CsvSource({
    "'lottery.types=[{name=A,b=1,c=1,d=1.1},{name=B,b=1,c=1,d=0}]', .d",
    "'lottery.types=[{name=A,b=1,c=0,d=0.1},{name=B,b=1,c=1,d=0}]', .c",
    "lottery.territories=199, lottery.territories",
    "movement.B=0.3, movement.B"
  })
  void badInputNamesItsKey(String setting, String key) {
    Cli result = Cli.attempt(dir, dir.resolve("out"), EVOLVING, setting);
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains(key);
  }

  @Test
  void overfillingAPatchFailsTheRun() {
    Cli result =
        Cli.attempt(
            dir,
            dir.resolve("out"),
            EVOLVING,
            "interventions=[{ name = sow, at = 3, set.A = 501 }]");
    assertThat(result.code()).isEqualTo(1);
    assertThat(result.err()).contains("sow", "lottery.territories = 500", "patch 0 at time 3");
  }

  @Test
  void theoryPrintsTheLotterysFindings() {
    assertThat(Cli.run("theory", "scenarios/lottery-c-sweep.conf").succeeded())
        .contains("N/T = 0.908201", "Mutant excludes Resident");
  }
}
