package dev.patchwork.dynamics.leap;

import static dev.patchwork.Statistics.assertNear;
import static dev.patchwork.Statistics.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import dev.patchwork.results.RunFolder;
import dev.patchwork.scenario.Examples;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The leap method against closed forms. */
class LeapTest {
  private static final String GROWTH =
      """
      species = [X], initial.X = 1e6, reactions = [{ equation = "X -> 2 X", rate = 1 }]
      run { method = leap, until = 14, seed = 1 }
      """;
  private static final String PLATE =
      """
      species = [W, M], initial.W = "1e5 * (1 + patch)", space.size = [5], movement = 0.05
      reactions = [
        { equation = "W -> 2 W", rate = "1 + sin(time)" }, { equation = "W -> 0", rate = "W / 1e6" }
        { equation = "W -> M", rate = 1e-6 }, { equation = "M -> 2 M", rate = 1.2 }
      ]
      interventions = [{ every = 2.5, keep.W = 0.1 }, { when = "M > 300", keep.M = 0.5 }]
      run { method = leap, window = 0.5, until = 7, seed = 1 }
      """;

  @TempDir Path dir;

  private static Row last(Path run, String table) {
    List<Row> rows = Cli.table(run, table);
    return rows.get(rows.size() - 1);
  }

  @Test
  void theFluctuationTestHasItsKnownProbabilities() {
    List<Row> rows =
        Cli.table(
            Cli.simulate(dir, Examples.text("luria-delbruck"), "run.replicates=3000"), "outcomes");
    assertProbability(rows.get(0), 0.1353);
    assertProbability(rows.get(1), 0.1353);
    assertProbability(rows.get(2), 0.1128);
  }

  @Test
  void theErrorOfAMillionfoldGrowthFallsWithTheTolerance() {
    double[] errors =
        DoubleStream.of(0.3, 0.1, 0.03)
            .map(
                tolerance ->
                    Math.abs(
                        last(
                                        Cli.simulate(
                                            dir,
                                            GROWTH,
                                            "initial.X=1e8",
                                            "run.tolerance=" + tolerance),
                                        "totals")
                                    .number("X")
                                / (1e8 * Math.exp(14))
                            - 1))
            .toArray();
    assertThat(errors[0]).isGreaterThan(4 * errors[1]).isLessThan(0.3);
    assertThat(errors[1]).isGreaterThan(4 * errors[2]);
    assertThat(errors[2]).isLessThan(0.003);
  }

  /** Poisson at rest, with samples a relaxation time apart, whose correlation is 1/e. */
  @Test
  void aStationaryStateKeepsItsVarianceAndItsMemory() {
    double[] x =
        Cli.table(
                Cli.simulate(
                    dir,
                    GROWTH,
                    "reactions=[{equation=\"0 -> X\", rate=1e6}, {equation=\"X -> 0\", rate=1}]",
                    "run={until=40000, every=1}"),
                "totals")
            .stream()
            .mapToDouble(row -> (row.number("X") - 1e6) / 1e3)
            .toArray();
    assertThat(DoubleStream.of(x).map(z -> z * z).average().orElseThrow())
        .isCloseTo(1, within(0.03 + 3 * Math.sqrt(2.7 / x.length)));
    assertThat(
            IntStream.range(1, x.length).mapToDouble(i -> x[i] * x[i - 1]).average().orElseThrow())
        .isCloseTo(Math.exp(-1), within(0.03 + 3 * Math.sqrt(2.0 / x.length)));
  }

  /** The last of a million leaves after the harmonic number of lifetimes, with variance π²/6. */
  @Test
  void extinctionComesAtItsEventAndAfterTheRightTime() {
    Path run =
        Cli.simulate(
            dir,
            GROWTH,
            "reactions=[{equation=\"X -> 0\", rate=1}]",
            "outcomes=[{when=\"X == 0\"}]",
            "run={until=null, replicates=1000}");
    assertNear(
        Cli.table(run, "outcomes").get(0).number("mean_time"),
        Math.log(1e6) + 0.5772,
        Math.PI / Math.sqrt(6000));
  }

  @Test
  void aThresholdIsMetAtTheVeryEvent() {
    for (String space : List.of("space.size=[1]", "space.size=[4]")) {
      for (String condition : List.of("X == 123456789", "X >= 123456789")) {
        assertThat(
                last(
                        Cli.simulate(dir, GROWTH, "outcomes=[{when=\"" + condition + "\"}]", space),
                        "totals")
                    .number("X"))
            .isEqualTo(123456789);
      }
    }
  }

  @Test
  void aPulseIsNotLeaptOverNorACapacityPassed() {
    Path run =
        Cli.simulate(
            dir,
            GROWTH,
            "reactions=[{equation=\"X -> 0\", rate=\"0.01 + 1000 * (abs(time - 7) < 0.0005)\"}]");
    assertThat(last(run, "totals").number("X") / (1e6 * Math.exp(-1.14)))
        .isCloseTo(1, within(0.007));
    assertThat(
            last(
                    Cli.simulate(
                        dir,
                        GROWTH,
                        "reactions=[{equation=\"X -> 2 X\", rate=\"1 - X / 1e9\"}]",
                        "run.until=60"),
                    "totals")
                .number("X"))
        .isEqualTo(1e9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"outcomes=null", "outcomes=[{when=\"M >= 150\"}]", "space=null"})
  @Tag("slow")
  void layoutSamplingAndResumingChangeNothing(String variant) {
    Path plain = Cli.simulate(dir, PLATE, variant);
    Path dense =
        Cli.simulate(
            dir,
            PLATE,
            variant,
            "run.every=0.011",
            "engine={threads=2, patches-per-actor=1}",
            "output.events=all");
    assertThat(last(dense, "totals").toString()).isEqualTo(last(plain, "totals").toString());
    assertThat(RunFolder.open(dense).info().events())
        .isEqualTo(RunFolder.open(plain).info().events())
        .isGreaterThan(1_000_000);
    Path cut = Cli.simulate(dir, PLATE, variant, "run.until=1.1");
    Cli.run("resume", cut, "--until", 7).succeeded();
    assertThat(Cli.read(cut.resolve("totals.csv")))
        .isEqualTo(Cli.read(plain.resolve("totals.csv")));
  }

  @Test
  void samplesInsideALeapLieOnOnePath() {
    assertThat(
            Cli.table(
                    Cli.simulate(dir, GROWTH, "initial.X=2000", "run={until=1, every=0.0003}"),
                    "totals")
                .stream()
                .map(row -> row.number("X"))
                .toList())
        .isSorted()
        .allMatch(count -> count == Math.rint(count));
  }

  @Test
  void theLogListsALeapsFiringsWithTheirAmount() {
    Path run = Cli.simulate(dir, GROWTH, "outcomes=[{when=\"X >= 2e6\"}]", "output.events=all");
    List<String> lines =
        Cli.run("events", run, "--patch", 0, "--format", "csv").succeeded().lines().toList();
    assertThat(lines.get(0)).endsWith("X,amount");
    assertThat(lines).hasSizeLessThan(500);
    assertThat(
            lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.replaceAll(".*,", "")))
                .sum())
        .isEqualTo(1e6)
        .isEqualTo((double) RunFolder.open(run).info().events());
  }

  @Test
  void checkForeseesTheWorkAndNamesAMethod() {
    Path file = Cli.write(dir, Examples.text("luria-delbruck"));
    assertThat(Cli.run("check", file, "--set", "run.method=exact").succeeded())
        .contains("about 1e9 events", "Faster method: leap", "max-count 10000000000");
    assertThat(Cli.run("check", Cli.write(dir, GROWTH), "--set", "run.until=1").succeeded())
        .contains("Expected work")
        .doesNotContain("Faster method");
  }

  /** ∫ 1000 exp(−((X − 2e6) / 2000)²) dX / X = √π. */
  @Test
  void aNarrowPeakOfARateInACountIsFound() {
    Path run =
        Cli.simulate(
            dir,
            """
   species = [X, M], initial.X = 1e6
   reactions = [{ equation = "X -> 2 X", rate = 1 }, { equation = "0 -> M", propensity = "1000 * exp(-((X - 2e6) / 2000)^2)" }]
   run { method = leap, until = 1, replicates = 400, seed = 1 }
   """);
    Statistics.assertMean(last(run, "summary"), "M", Math.sqrt(Math.PI), Math.sqrt(Math.PI));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anOutcomeThatIsNeverMetChangesNoSample(int patches) {
    String decay =
        "species = [A], initial.A = 1e6, reactions = [{ equation = \"A -> 0\", rate = 1 }], space.size = ["
            + patches
            + "], run { method = leap, until = 3, every = 1, replicates = 3, seed = 1 }";
    assertThat(Cli.simulate(dir, decay, "outcomes=[{when=\"A < 0\"}]").resolve("totals.csv"))
        .hasSameTextualContentAs(Cli.simulate(dir, decay).resolve("totals.csv"));
  }

  /** Poisson with mean 40, beside a busy species that makes leaps pay. */
  @Test
  void aSmallPassiveCountLeapsAndKeepsItsDistribution() {
    Path run =
        Cli.simulate(
            dir,
            """
   species = [X, Q], initial { X = 1e8, Q = 40 }
   reactions = [{ equation = "X -> 0", rate = 1e-4 }, { equation = "0 -> Q", rate = 40 }, { equation = "Q -> 0", rate = 1 }]
   run { method = leap, until = 20000, every = 1, seed = 1 }
   """);
    double[] q =
        Cli.table(run, "totals").stream()
            .mapToDouble(row -> (row.number("Q") - 40) / Math.sqrt(40))
            .toArray();
    Statistics.assertNear(DoubleStream.of(q).average().orElseThrow(), 0, Math.sqrt(2.2 / q.length));
    assertThat(DoubleStream.of(q).map(z -> z * z).average().orElseThrow())
        .isCloseTo(1, within(0.03 + 3 * Math.sqrt(2.7 / q.length)));
  }

  @Test
  void aCapacityIsKeptHoweverItsDifferenceIsWritten() {
    assertThat(
            last(
                    Cli.simulate(
                        dir,
                        GROWTH,
                        "reactions=[{equation=\"X -> 2 X\", rate=\"(-X + 1e9) / 1e9\"}]",
                        "run.until=60"),
                    "totals")
                .number("X"))
        .isEqualTo(1e9);
  }

  /** Each patch expects 3e-4 firings of the pulse, which lies inside its one leap. */
  @Test
  void aSmallPulseInsideALeapFires() {
    Path run =
        Cli.simulate(
            dir,
            """
      species = [W, M], initial.W = 100000, space.size = [50, 50]
      reactions = [
        { equation = "0 -> W", rate = 100000 }, { equation = "W -> 0", rate = 1 }
        { equation = "W -> W + M", rate = "3e-8 * (time > 0.05 && time < 0.15)" }
      ]
      run { method = leap, until = 0.25, replicates = 100, seed = 1 }
      """);
    Statistics.assertMean(Statistics.last(run, "summary"), "M", 0.75, 0.75);
  }
}
