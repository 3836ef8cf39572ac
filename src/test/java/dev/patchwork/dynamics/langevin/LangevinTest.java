package dev.patchwork.dynamics.langevin;

import static dev.patchwork.theory.Models.network;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.theory.Models;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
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

  /** Drives blocks as the engine does, and hands them their parcels in reverse order. */
  private static final class Driver {
    final TrialSetup setup;
    final LangevinDynamics langevin;
    final BlockLayout layout;
    final MigrantOutbox outbox;
    final List<LangevinBlock> blocks;
    double time;

    Driver(TrialSetup setup, int patchesPerActor, long key) {
      this.setup = setup;
      langevin = new LangevinDynamics(setup);
      layout = BlockLayout.of(setup.model().space(), patchesPerActor);
      outbox = new MigrantOutbox(layout);
      blocks =
          IntStream.range(0, layout.blocks())
              .mapToObj(b -> (LangevinBlock) langevin.block(layout, b, outbox))
              .toList();
      start(key);
    }

    Driver start(long key) {
      time = 0;
      blocks.forEach(block -> block.start(key));
      blocks.forEach(block -> block.settle(0, false, TimedChanges.of(timetable().due(0))));
      return this;
    }

    InterventionTimes timetable() {
      return new InterventionTimes(setup.model());
    }

    /** Each patch's counts at a later time. */
    double[] at(double end) {
      var exchanges = langevin.protocol(layout).exchanges().orElseThrow();
      while (time < end) {
        time = Math.min(end, Math.min(exchanges.after(time), timetable().after(time)));
        boolean exchange = exchanges.contains(time);
        Deque<MigrantOutbox.Parcel> parcels = new ArrayDeque<>();
        for (LangevinBlock block : blocks) {
          block.advance(time, exchange);
          outbox.drain().forEach(parcels::push);
        }
        parcels.forEach(parcel -> blocks.get(parcel.block()).receive(parcel.migrants()));
        int[] due = timetable().due(time);
        for (LangevinBlock block : blocks) {
          block.commit();
          if (exchange || due.length > 0) {
            block.settle(time, exchange, TimedChanges.of(due));
          }
        }
      }
      double[] counts = new double[patches() * Dynamics.measures(langevin)];
      for (int p = 0; p < patches(); p++) {
        blocks
            .get(layout.block(p))
            .measure(layout.index(p), 0, counts, p * Dynamics.measures(langevin));
      }
      return counts;
    }

    int patches() {
      return setup.model().space().patches();
    }

    void restoreFrom(Driver other) {
      time = other.time;
      for (int p = 0; p < patches(); p++) {
        ByteBuffer bytes = ByteBuffer.allocate(1000);
        LangevinBlock from = other.blocks.get(other.layout.block(p));
        from.save(other.layout.index(p), bytes);
        blocks.get(layout.block(p)).restore(layout.index(p), time, bytes.flip());
      }
    }

    Block.Status status() {
      return blocks.get(0).status();
    }
  }

  private static TrialSetup setup(String text, String... more) {
    return Models.setup(text + "\nrun { method = sde, until = 10, window = 0.1 }", more);
  }

  private static Driver driver(String text, String... more) {
    return new Driver(setup(text, more), 1000, 1);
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
  void oneExchangeIsMultinomial() {
    Driver driver =
        driver(
            STILL,
            "space { lattice = square, size = [3] }, movement.X = 3",
            "patches = [{ where = \"patch == 0\", initial.X = 1000 }]");
    assertMoments(driver, 0.1, x -> x[0], 400, 1000 * 0.6 * 0.4);
    assertMoments(driver, 0.1, x -> x[1], 300, 1000 * 0.3 * 0.7);
    assertMoments(driver, 0.1, x -> x[2], 300, 1000 * 0.3 * 0.7);
  }

  @Test
  void aLargeIslandModelHasTheSameMoments() {
    Driver driver =
        driver(
            STILL,
            "space { lattice = complete, size = [101] }, movement.X = 0.02",
            "patches = [{ where = \"patch == 0\", initial.X = 400 }]");
    assertMoments(driver, 0.1, x -> Arrays.stream(x, 1, 51).sum(), 40, 400 * 0.1 * 0.9);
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
    assertThat(driver.status().next()).isEqualTo(10);
  }

  @Test
  void thinningIsBinomial() {
    Driver driver =
        driver(STILL, "initial.X = 1000, interventions = [{ at = 0.123, keep.X = 0.3 }]");
    assertMoments(driver, 0.123, x -> x[0], 300, 210);
  }

  @Test
  void layoutSamplesAndCheckpointsLeaveTheTrajectoryAlone() {
    TrialSetup setup = setup(BUSY);
    double[] expected = new Driver(setup, 12, 5).at(10);
    assertThat(new Driver(setup, 12, 6).at(10)).isNotEqualTo(expected);
    Driver sampled = new Driver(setup, 1, 5);
    for (int i = 1; i < 100; i++) {
      sampled.at(i * 0.037);
    }
    Driver resumed = new Driver(setup, 5, 99);
    resumed.restoreFrom(sampled);
    assertThat(resumed.at(sampled.time)).isEqualTo(sampled.at(sampled.time));
    assertThat(sampled.at(10)).isEqualTo(expected);
    assertThat(resumed.at(10)).isEqualTo(expected);
    assertThat(resumed.status().fault()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"X -> 0 @ 5", "X -> 0 @ 5 * X"})
  void aDyingSpeciesEndsAtZeroAndAtRest(String reaction) {
    Driver driver = driver(network("X", reaction), "initial.X = 3");
    assertThat(driver.status().next()).isZero();
    assertThat(driver.at(10)).containsExactly(0);
    assertThat(driver.status().next()).isInfinite();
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
        "0 -> X @ 10 | X / 10 | the movement of X has a hop probability of 1.",
      })
  void faultsNameTheirCause(String reaction, String movement, String message) {
    Driver driver =
        driver(
            network("X", reaction),
            "initial.X = 20, space { lattice = square, size = [2] }, movement.X = " + movement);
    driver.at(10);
    assertThat(Objects.requireNonNull(driver.status().fault()).message()).contains(message);
  }

  @Test
  void warnsOfSmallCountsAndLongSteps() {
    String model = network("X", "0 -> X @ k", "X -> 0 @ X") + "parameters.k = 1000";
    assertThat(new ValidityForecast(setup(model), 1).warning()).isEmpty();
    assertThat(new ValidityForecast(setup(model, "initial.X = 5000"), 1).warning()).isEmpty();
    for (String change :
        List.of("initial.X = 3", "parameters.k = 3", "initial.X = 5000, parameters.k = 3")) {
      assertThat(new ValidityForecast(setup(model, change), 1).warning().orElseThrow())
          .contains("too small", "X");
    }
    assertThat(new ValidityForecast(setup(model, "run.window = 1"), 1).warning().orElseThrow())
        .contains("run.window is too long", "'r1'");
  }
}
