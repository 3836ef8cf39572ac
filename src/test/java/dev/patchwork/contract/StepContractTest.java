package dev.patchwork.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Models in which steps err most, with no window and with one that is far too long. Each value is
 * within four standard errors and the default tolerance of one that is known otherwise.
 */
class StepContractTest {
  private static final double TOLERANCE = 0.03;

  private static final String BIRTHS =
      """
      parameters { b = 1, d = 0 }, species = [X]
      reactions = [{ equation = "X -> 2 X", rate = b }, { equation = "X -> 0", rate = d }]
      """;

  private static final String CYCLE =
      network("X, Y", "X -> 2 X @ X", "X + Y -> 2 Y @ 1e-6 * X * Y", "Y -> 0 @ Y");

  @TempDir Path dir;

  static Stream<Arguments> windows() {
    return Stream.of("split", "leap", "sde")
        .flatMap(method -> Stream.of("null", "3").map(window -> Arguments.of(method, window)));
  }

  /** The species, and reactions that are each written "equation @ propensity". */
  private static String network(String species, String... reactions) {
    return Stream.of(reactions)
        .map(
            one ->
                "{ equation = \"%s\", propensity = \"%s\" }".formatted((Object[]) one.split("@")))
        .collect(Collectors.joining(", ", "species = [" + species + "], reactions = [", "]\n"));
  }

  private Path run(String text, String method, String window) {
    return Cli.simulate(
        dir, text + "\nrun.seed = 1", "run.method=" + method, "run.window=" + window);
  }

  /** By Runge and Kutta's rule, in steps that leave no error to speak of. */
  private static double[] solve(double[] start, double time, UnaryOperator<double[]> slope) {
    double[] x = start.clone();
    int steps = (int) Math.ceil(200 * time);
    double h = time / steps;
    for (int step = 0; step < steps; step++) {
      double[] k1 = slope.apply(x);
      double[] k2 = slope.apply(plus(x, h / 2, k1));
      double[] k3 = slope.apply(plus(x, h / 2, k2));
      double[] k4 = slope.apply(plus(x, h, k3));
      x = plus(plus(plus(plus(x, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
    }
    return x;
  }

  private static double[] plus(double[] x, double factor, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] + factor * y[i]).toArray();
  }

  private static void assertMeans(Path run, String column, DoubleUnaryOperator expected) {
    List<Row> rows = Cli.table(run, "summary");
    assertThat(rows).hasSizeGreaterThan(1);
    for (Row row : rows.subList(1, rows.size())) {
      double mean = expected.applyAsDouble(row.number("time"));
      double error = row.number(column + "_sd") / Math.sqrt(row.number("runs"));
      assertThat(row.number(column + "_mean"))
          .as("%s at %s", column, row.number("time"))
          .isCloseTo(mean, within(4 * error + TOLERANCE * mean));
    }
  }

  @ParameterizedTest
  @MethodSource("windows")
  void sourcesAndSinksAreRightAtAnyTime(String method, String window) {
    Path run =
        run(
            BIRTHS
                + """
                space.size = [34], movement = 0.5, initial.X = 2000
                patches = [{ where = "mod(patch, 2) == 1", parameters { b = 0, d = 5 }, initial.X = 0 }]
                observables.sinks = "total(X * mod(patch, 2))"
                run { until = 10, at = [0.013, 0.77, 4.1], replicates = 6 }
                """,
            method,
            window);
    DoubleFunction<double[]> means =
        time -> solve(new double[] {34_000, 0}, time, x -> new double[] {x[1], x[0] - 6 * x[1]});
    assertMeans(run, "sinks", time -> means.apply(time)[1]);
    assertMeans(run, "X", time -> means.apply(time)[0] + means.apply(time)[1]);
  }

  @ParameterizedTest
  @MethodSource("windows")
  void aSeasonOfSlowMovementIsFound(String method, String window) {
    Path run =
        run(
            BIRTHS
                + """
                space { size = [2], boundary = reflecting }, interventions = [{ at = 0, set.b = 0 }]
                movement = "0.01 * (time > 3.1 && time < 3.4)"
                patches = [{ where = "patch == 0", initial.X = 1e7 }]
                observables.moved = "total(X * patch)"
                run { until = 50, at = [3.09, 3.11, 3.3], replicates = 10 }
                """,
            method,
            window);
    assertMeans(
        run, "moved", time -> -5e6 * Math.expm1(-0.02 * Math.max(0, Math.min(time, 3.4) - 3.1)));
  }

  @ParameterizedTest
  @MethodSource("windows")
  void aFrontOfMigrantsKeepsItsPace(String method, String window) {
    Path run =
        run(
            BIRTHS
                + """
                space { size = [40], boundary = reflecting }, movement = 0.2
                patches = [{ where = "patch == 0", initial.X = 20000 }]
                observables.ahead = "total(X * (patch >= 3))"
                run { until = 4, at = [2.3], replicates = 6 }
                """,
            method,
            window);
    double[] start = new double[40];
    start[0] = 20_000;
    UnaryOperator<double[]> slope =
        x ->
            IntStream.range(0, 40)
                .mapToDouble(
                    i -> x[i] + 0.2 * (x[Math.max(0, i - 1)] + x[Math.min(39, i + 1)] - 2 * x[i]))
                .toArray();
    assertMeans(run, "ahead", time -> Arrays.stream(solve(start, time, slope), 3, 40).sum());
  }

  @ParameterizedTest
  @ValueSource(strings = {"split", "leap"})
  void aFrontOfSingleIndividualsTakesExactSteps(String method) {
    Path run =
        run(
            network("I", "0 -> I @ (1 - I) * (neighbours(I) > 0)")
                + """
                space { size = [200], boundary = reflecting }
                patches = [{ where = "patch < 100", initial.I = 1 }]
                observables.advance = "I - 100"
                run { until = 50, replicates = 200 }
                """,
            method,
            "1");
    assertMeans(run, "advance", time -> time);
    assertThat(Cli.read(run.resolve("run.json"))).containsPattern("\"exact\" *:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"leap", "sde"})
  void growthThroughNeighboursDoesNotLag(String method) {
    Path run =
        run(
            network("I", "0 -> I @ 0.5 * neighbours(I)")
                + "space.size = [34], initial.I = 5000, run { until = 12, max-count = 1e12, at = [0.3], replicates = 3 }",
            method,
            "null");
    assertMeans(run, "I", time -> 170_000 * Math.exp(time));
  }

  @ParameterizedTest
  @ValueSource(strings = {"split", "leap"})
  void aSeasonThatConditionsOpenAndCloseIsFound(String method) {
    Path run =
        run(
            network("X, C", "0 -> C @ 1000")
                + """
                parameters.m = 0, space { size = [2], boundary = reflecting }, movement.X = m
                patches = [{ where = "patch == 0", initial.X = 100000 }]
                interventions = [{ when = "C >= 100", set.m = 0.1 }, { when = "C >= 400", set.m = 0 }]
                observables.moved = "total(X * patch)"
                run { until = 1, replicates = 30 }
                """,
            method,
            "1");
    assertMeans(run, "moved", time -> -50_000 * Math.expm1(-0.06));
  }

  @ParameterizedTest
  @ValueSource(strings = {"split", "leap"})
  void nobodyPassesATrap(String method) {
    Path run =
        run(
            network("X", "X -> 0 @ 0")
                + """
                space { size = [3], boundary = reflecting }, movement = 1
                patches = [{ where = "patch == 0", initial.X = 100000 }]
                interventions = [{ when = "X > 0", where = "patch == 1", set.X = 0 }]
                observables.beyond = "total(X * (patch == 2))"
                run { until = 2, replicates = 3 }
                """,
            method,
            "null");
    assertMeans(run, "beyond", time -> 0);
    assertMeans(run, "X", time -> 100_000 * Math.exp(-time));
  }

  /** Each turn of a neutral cycle adds the same variance. */
  @ParameterizedTest
  @CsvSource({"leap, 1, 200, 500", "sde, 1, 200, 500", "leap, 34, 60, 100", "sde, 34, 60, 100"})
  void aCycleSpreadsAsItShould(String method, int patches, int until, int replicates) {
    Path run =
        run(
            CYCLE
                + "space.size = [%d], movement = 0.01, initial { X = 1e6, Y = 1e6 }, run { until = %d, replicates = %d }"
                    .formatted(patches, until, replicates),
            method,
            "null");
    double expected = Math.sqrt(2e6 * patches * until);
    assertThat(Statistics.last(run, "summary").number("X_sd"))
        .isCloseTo(expected, within(expected * (0.1 + 4 / Math.sqrt(2 * replicates))));
  }

  @ParameterizedTest
  @CsvSource({"leap, 1.1", "sde, 1.1", "leap, 3", "sde, 3"})
  void aCycleKeepsItsPhase(String method, double start) {
    Path run =
        run(
            CYCLE.replace("1e-6", "1e-10")
                + "initial { X = %s, Y = 1e10 }, run { until = 300, at = [298, 299], replicates = 3 }"
                    .formatted(start * 1e10),
            method,
            "null");
    assertMeans(
        run,
        "X",
        time ->
            1e10
                * solve(
                    new double[] {start, 1},
                    time,
                    x -> new double[] {x[0] * (1 - x[1]), x[1] * (x[0] - 1)})[0]);
  }

  /**
   * The master equation gives 0.306 for one patch, and the total of several is the same process.
   */
  @ParameterizedTest
  @CsvSource({"leap, 2, 1200", "sde, 1, 1200", "leap, 40, 400", "sde, 40, 400"})
  void aThresholdThatOnlyNoiseReachesIsFound(String method, int patches, int replicates) {
    Path run =
        run(
            network("X", "0 -> X @ " + 10_000 / patches, "X -> 0 @ X")
                + """
                space.size = [%d], initial.X = %d, outcomes = [{ name = high, when = "X >= 10250" }]
                run { until = 10, replicates = %d }
                """
                    .formatted(patches, 10_000 / patches, replicates),
            method,
            "null");
    assertThat(Cli.table(run, "outcomes").get(0).number("probability"))
        .isCloseTo(0.306, within(4 * Math.sqrt(0.306 * 0.694 / replicates)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"leap", "sde"})
  void soIsThatOfAWhen(String method) {
    Path run =
        run(
            network("X, F", "0 -> X @ 10000", "X -> 0 @ X")
                + "initial.X = 10000, interventions = [{ when = \"X >= 10250\", set.F = 1 }], run { until = 10, replicates = 1200 }",
            method,
            "null");
    assertMeans(run, "F", time -> 0.306);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 -> M @ 0.001; M -> 2 M @ M | M >= 100 | run.until = 15 | fewer than 20 of M",
        "0 -> M @ 0.001 | M >= 1 | run.until = 15 | fewer than 20 individuals or events",
        "0 -> M @ 10 | M >= 100 | run.until = 8 | far in a tail",
        "M -> 2 M @ M; M -> 0 @ 3 * M | M >= 220 | initial.M = 200, run { until = 0.2, replicates = 4, rare { outcome = o, progress = M } } | run.method = leap",
        "0 -> M @ 1000 | M == 500 | run.until = 8 | write >= or <="
      })
  void sdeRefusesWhatGaussianNoiseGetsWrong(
      String reactions, String outcome, String keys, String cause) {
    String text =
        network("M", reactions.split(";"))
            + "outcomes = [{ name = o, when = \""
            + outcome
            + "\" }], run.replicates = 1000, "
            + keys;
    assertThatThrownBy(() -> run(text, "sde", "null")).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"split", "leap", "sde"})
  void stepsFollowNeitherLayoutNorSamples(String method) {
    String text =
        BIRTHS
            + """
            space.size = [6], movement = "0.2 * (1 + sin(time))", initial.X = 500
            patches = [{ where = "patch == 1", parameters.d = 4 }]
            interventions = [{ every = 0.7, keep.X = 0.5 }]
            outcomes = [{ name = many, when = "X >= 5500" }]
            run { until = 3, seed = 1, replicates = 2, method = %s }
            """
                .formatted(method);
    Path plain = Cli.simulate(dir, text);
    Path other = Cli.simulate(dir, text, "engine.patches-per-actor=1", "run.every=0.037");
    assertThat(other.resolve("replicates.csv"))
        .hasSameBinaryContentAs(plain.resolve("replicates.csv"));
    assertThat(steps(other)).contains("shortest").isEqualTo(steps(plain));
  }

  private static String steps(Path run) {
    return Cli.read(run.resolve("run.json")).replaceAll("(?s).*\"steps\"(.*?)}.*", "$1");
  }

  /** Births and deaths that balance take a count from 30 to 100 before 0 with probability 0.3. */
  @Test
  void sdeFollowsDriftToALoss() {
    Path run =
        run(
            network("X", "X -> 2 X @ X", "X -> 0 @ X")
                + "initial.X = 30, outcomes = [{ when = \"X >= 100\" }, { when = \"X == 0\" }], run.replicates = 1000",
            "sde",
            "null");
    assertThat(Cli.table(run, "outcomes").get(0).number("probability"))
        .isCloseTo(0.3, within(4 * Math.sqrt(0.21 / 1000)));
  }

  /** Against exact: a ceiling on births, and dispersal that rises steeply with density. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "leap | 2 * N * (N < 1000) | 0.1",
        "split | 2 * N / (1 + exp((N - 1000) / 5)) | 0.1",
        "leap | N * (1.5 - N / 1000) | 1 / (1 + exp((1000 - N) / 10))"
      })
  void aSteepResponseKeepsPatchesTogether(String method, String births, String movement) {
    String text =
        network("N", "N -> 2 N @ " + births, "N -> 0 @ 0.5 * N")
            + """
            space.size = [3, 3], movement = "%s", initial.N = 1000
            output.patches-every = 0.37, run { until = 1.2, replicates = 60 }
            """
                .formatted(movement);
    double[] spreads = new double[2];
    for (int i = 0; i < 2; i++) {
      double[] sums = new double[2];
      for (Row row : Cli.table(run(text, i == 0 ? "exact" : method, "null"), "patches")) {
        sums[0]++;
        sums[1] += Math.abs(row.number("N") - 1000);
      }
      spreads[i] = sums[1] / sums[0];
    }
    // The 240 frames give each a standard error of at most 2.5%.
    assertThat(spreads[1]).isCloseTo(spreads[0], within(spreads[0] * (0.1 + 4 * 0.025)));
  }

  @Test
  void anEarlySampleInsideALongLeapHasItsSpread() {
    Path run =
        run(
            network("N", "N -> 2 N @ 0.011 * N", "N -> 0 @ 0.01 * N")
                + "initial.N = 100000, run { until = 0.003, replicates = 1000 }",
            "leap",
            "null");
    assertThat(Statistics.last(run, "summary").number("N_sd"))
        .isCloseTo(Math.sqrt(6.3), within(0.25));
  }
}
