package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import dev.patchwork.run.statistics.RankedNumbers;
import dev.patchwork.scenario.Examples;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** replicates.csv and times.csv. */
class TimesTest {
  private static final String DECAY =
      """
      species = [X], initial.X = 1, reactions = [{ equation = "X -> 0", rate = 1 }]
      outcomes = [{ name = gone, when = "X == 0" }]
      run { replicates = 4000, seed = 1 }
      """;

  @TempDir Path dir;

  @Test
  void aLogisticPopulationLastsAsTheMasterEquationSays() {
    Row row =
        Statistics.last(
            Cli.simulate(dir, Examples.text("extinction-time"), "run.replicates=4000"), "times");
    Statistics.assertNear(
        row.number("mean"), 56.44, (row.number("high") - row.number("low")) / 3.92);
    assertThat(row.number("high") / row.number("low")).isLessThan(1.07);
  }

  @Test
  void intervalsCoverTheTruth() {
    List<Row> rows =
        Cli.table(
            Cli.simulate(
                dir,
                DECAY
                    + "parameters.copy = 0, sweep.copy { from = 1, to = 1000, steps = 1000 }, run.replicates = 40"),
            "times");
    Statistics.assertNear(
        rows.stream().filter(row -> row.number("low") <= 1 && 1 <= row.number("high")).count()
            / 1000.0,
        0.95,
        Math.sqrt(0.95 * 0.05 / 1000));
  }

  /** The restricted mean is 1 − exp(−until), and the median stays log 2. */
  @Test
  void censoredReplicatesCountWithTheTimeThatTheyHaveLasted() {
    Row row = Statistics.last(Cli.simulate(dir, DECAY, "run.until=1"), "times");
    assertThat(row.number("count") + row.number("censored")).isEqualTo(4000);
    Statistics.assertNear(row.number("mean"), 1 - Math.exp(-1), 0.36 / Math.sqrt(4000));
    Statistics.assertNear(row.number("median"), Math.log(2), 1 / Math.sqrt(4000));
    assertThat(row.text("high")).isEmpty();
    assertThat(Statistics.last(Cli.simulate(dir, DECAY, "run.until=0.5"), "times").text("median"))
        .isEmpty();
  }

  @Test
  void aLoneReplicateHasItsTime() {
    Path run = Cli.simulate(dir, DECAY, "run.replicates=1");
    assertThat(Statistics.last(run, "times").number("median"))
        .isEqualTo(Statistics.last(run, "totals").number("time"));
  }

  @Test
  void aRowHasTheDrawsAndTheEndAndGivesWayToTheUsersNames() {
    Path run =
        Cli.simulate(
            dir,
            """
        draws.n = "poisson(50)", species = [outcome], initial.outcome = n, observables.twice = "2 * outcome"
        run { until = 1, replicates = 3, seed = 1 }
        """);
    assertThat(Cli.read(run.resolve("replicates.csv")))
        .startsWith("replicate,outcome_,time,n,outcome,twice\n");
    assertThat(Cli.table(run, "replicates"))
        .hasSize(3)
        .allMatch(row -> row.number("twice") == 2 * row.number("n") && row.number("time") == 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100, 32_768, 100_001})
  void ranksAreExactAtAnySize(int size) {
    double[] numbers =
        new Random(size)
            .doubles(size)
            .map(u -> u < 0.3 ? Math.floor(10 * u) : -Math.log(u))
            .toArray();
    try (RankedNumbers ranked = new RankedNumbers()) {
      DoubleStream.of(numbers).forEach(ranked::add);
      Arrays.sort(numbers);
      IntStream.of(0, size / 2, size - 1)
          .forEach(rank -> assertThat(ranked.at(rank)).isEqualTo(numbers[rank]));
    }
  }

  @Test
  void aRelativePrecisionStopsPlainReplicatesToo() {
    Row row =
        Cli.table(
                Cli.simulate(dir, DECAY, "run.until=0.1", "run.relative-precision=0.4"), "outcomes")
            .get(0);
    assertThat((row.number("high") - row.number("low")) / row.number("probability"))
        .isBetween(0.35, 0.4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "leap", "sde", "ode"})
  void listedTimesAreSampledBesideRegularOnesAndChangeNothing(String method) {
    String scenario =
        DECAY
            + "initial.X = 5000, run { until = 2, every = 1, window = 0.1, replicates = 1, method = "
            + method
            + " }";
    Path run = Cli.simulate(dir, scenario, "run.at=[1.25, 0.01, 1]");
    assertThat(Cli.table(run, "totals").stream().map(row -> row.number("time")))
        .containsExactly(0.0, 0.01, 1.0, 1.25, 2.0);
    assertThat(Statistics.last(run, "totals").number("X"))
        .isCloseTo(
            Statistics.last(Cli.simulate(dir, scenario), "totals").number("X"), within(1e-4));
  }
}
