package dev.patchwork.dynamics.langevin;

import static dev.patchwork.theory.Models.network;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.DrivenReplicate;
import dev.patchwork.model.Model;
import dev.patchwork.simulation.Replicate;
import dev.patchwork.theory.Models;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Statistical checks allow four standard errors. */
class LangevinTest {
  private static final String STILL = network("X", "X -> 0 @ 0");
  private static final String BUSY =
      network("X, Y", "0 -> X @ 3", "X -> Y @ X", "Y -> 0 @ 0.2 * Y")
          + """
          space { lattice = square, size = [3, 4] }, movement { X = 0.3, Y = "0.01 * X" }
          initial.X = 2
          interventions = [{ every = 0.73, keep.Y = 0.5 }, { when = "X > 6", set.X = "X / 2" }]
          """;

  private static final class Driver {
    final Model model;
    final Replicate replicate;
    double time;

    Driver(Model model) {
      this.model = model;
      replicate = Replicate.of(model);
      start(1);
    }

    Driver start(long key) {
      replicate.start(key);
      return this;
    }

    /** Each patch's counts at a later time. */
    double[] at(double end) {
      time = replicate.advance(end).time();
      return replicate.measurePatches();
    }
  }

  private static final String RUN = "\nrun { method = sde, until = 1e4, window = 0.1 }";

  private static Driver driver(String text, String... more) {
    return new Driver(Models.load(text + RUN, more).model());
  }

  private static void assertMoments(
      Driver driver, double time, ToDoubleFunction<double[]> value, double mean, double variance) {
    SummaryStatistics sample = new SummaryStatistics();
    int runs = 3000;
    for (int key = 0; key < runs; key++) {
      sample.addValue(value.applyAsDouble(driver.start(key).at(time)));
    }
    assertThat(sample.getMean()).isCloseTo(mean, within(4 * Math.sqrt(variance / runs)));
    assertThat(sample.getVariance())
        .isCloseTo(variance, within(4 * variance * Math.sqrt(2.0 / runs)));
  }

  @Test
  void birthAndDeathHaveTheExactMeanAndVariance() {
    Driver driver =
        driver(
            network("X", "X -> 2 X @ 1.2 * X", "X -> 0 @ X"),
            "initial.X = 1000, run.window = 0.01");
    double growth = Math.exp(0.2);
    assertMoments(driver, 1, x -> x[0], 1000 * growth, 1000 * 11 * growth * (growth - 1));
  }

  @Test
  void aSampleBetweenStepsHasTheSpreadOfItsOwnTime() {
    Driver driver = driver(network("X", "0 -> 2 X @ 5000"), "run.window = 1");
    assertMoments(driver, 0.8, x -> x[0], 8000, 16_000);
  }

  @Test
  void migrantsAreMultinomial() {
    Driver driver =
        driver(
            STILL,
            "space { lattice = square, size = [3] }, movement.X = 3",
            "patches = [{ where = \"patch == 0\", initial.X = 1000 }]");
    double stays = (1 + 2 * Math.exp(-0.9)) / 3;
    double moves = (1 - stays) / 2;
    assertMoments(driver, 0.1, x -> x[0], 1000 * stays, 1000 * stays * (1 - stays));
    assertMoments(driver, 0.1, x -> x[2], 1000 * moves, 1000 * moves * (1 - moves));
  }

  @Test
  void aLargeIslandModelHasTheSameMoments() {
    Driver driver =
        driver(
            STILL,
            "space { lattice = complete, size = [101] }, movement.X = 0.02",
            "patches = [{ where = \"patch == 0\", initial.X = 400 }]");
    double share = 50 / 101.0 * -Math.expm1(-0.202);
    assertMoments(
        driver, 0.1, x -> Arrays.stream(x, 1, 51).sum(), 400 * share, 400 * share * (1 - share));
  }

  @ParameterizedTest
  @ValueSource(strings = {"square, size = [3, 5]", "complete, size = [70]"})
  void movementConservesTheTotalAtAnyCount(String space) {
    Driver driver =
        driver(
            STILL,
            "space { lattice = " + space + " }, movement.X = 0.03",
            "patches = [{ where = \"patch == 0\", initial.X = 7 }]");
    double[] counts = driver.at(10);
    assertThat(counts[0]).isNotEqualTo(7);
    assertThat(DoubleStream.of(counts).sum()).isCloseTo(7, within(1e-10));
  }

  @Test
  void thinningIsBinomial() {
    Driver driver =
        driver(STILL, "initial.X = 1000, interventions = [{ at = 0.123, keep.X = 0.3 }]");
    assertMoments(driver, 0.123, x -> x[0], 300, 210);
  }

  @Test
  void layoutSamplesAndCheckpointsLeaveTheTrajectoryAlone(@TempDir Path dir) {
    String text = BUSY + "run { method = sde, until = 2, seed = 5 }";
    DrivenReplicate.assertSameAsStraight(text, dir);
    List<String> ends = new ArrayList<>();
    for (String[] keys :
        new String[][] {
          {"engine.patches-per-actor=12"}, {"engine.patches-per-actor=1", "run.every=0.037"}
        }) {
      ends.add(
          Cli.read(Cli.simulate(dir, text, keys).resolve("totals.csv"))
              .lines()
              .reduce((a, b) -> b)
              .orElseThrow());
    }
    assertThat(ends.get(0)).startsWith("0,2,").isEqualTo(ends.get(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"X -> 0 @ 5", "X -> 0 @ 5 * X"})
  void aDyingSpeciesEndsAtZero(String reaction) {
    Driver driver = driver(network("X", reaction), "initial.X = 3");

    assertThat(driver.at(10)).containsExactly(0);
  }

  /** Deaths can balance arrivals only if noise that overshoots zero is paid back. */
  @Test
  void debtsKeepTheMeanRightAtSmallCounts() {
    Driver driver = driver(network("X", "0 -> X @ 0.3", "X -> 0 @ X"), "run.window = 0.125");
    SummaryStatistics means = new SummaryStatistics();
    for (int batch = 0; batch < 30; batch++) {
      means.addValue(
          IntStream.range(0, 1000).mapToDouble(i -> driver.at(driver.time + 0.125)[0]).sum()
              / 1000);
    }
    double error = means.getStandardDeviation() / Math.sqrt(30);
    assertThat(means.getMean()).isCloseTo(0.3, within(4 * error));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "X -> 2 X @ X * (1 - X / 10) | 0 | 'r0' has propensity -20 in patch 0 at time 0 (X = 20)",
        "0 -> X @ exp(1000) | 0 | 'r0' has propensity Infinity",
        "X -> 2 X @ 9 * X | 0 | run.max-count",
      })
  void faultsNameTheirCause(String reaction, String movement, String message) {
    Driver driver =
        driver(
            network("X", reaction),
            "initial.X = 20, space { lattice = square, size = [2] }, movement.X = " + movement);
    assertThatThrownBy(() -> driver.at(10)).hasMessageContaining(message);
  }
}
