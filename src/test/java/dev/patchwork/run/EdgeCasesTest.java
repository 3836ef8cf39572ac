package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Cli;
import dev.patchwork.PatchEvent;
import dev.patchwork.Results;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.scenario.Examples;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small inputs that have broken other simulators. */
@Timeout(60)
class EdgeCasesTest {

  private static final String RING = "space={ lattice = square, size = [6] }";

  @TempDir Path dir;

  /** Each reaction is "equation @ propensity". */
  private static String model(String initial, String... reactions) {
    return "species = [A, B], run { until = 10, seed = 1 }, initial { "
        + initial
        + " }\nreactions = [\n"
        + Stream.of(reactions)
            .map(r -> "{ equation = \"" + r.replace(" @ ", "\", propensity = \"") + "\" }\n")
            .collect(Collectors.joining())
        + "]";
  }

  private Row end(String scenario, String... settings) {
    return Statistics.last(Cli.simulate(dir, scenario, settings), "totals");
  }

  private Row summary(String scenario, String... settings) {
    return Statistics.last(
        Cli.simulate(dir, scenario + "\nrun.replicates = 10000", settings), "summary");
  }

  private List<String> column(Path folder, String name) {
    return Cli.table(folder, "totals").stream().map(row -> row.text(name)).toList();
  }

  @Test
  void countsNeverGoNegative() {
    assertThat(end(model("A = 3", "A -> 0 @ 5")).number("A")).isZero();
    assertThat(end(model("A = 3", "A -> 0 @ A / (A + B)"), "run.until=100").number("A")).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A = 20 | A -> 2 A @ A * (1 - A / 10) | propensity -20 in patch 0 at time 0 (A = 20, B = 0)",
        "A = 0 | 0 -> A @ exp(1000) | propensity Infinity in patch 0",
        "A = 0 | 0 -> A @ A / (A + B) | propensity NaN in patch 0",
        "A = 0 | 0 -> A @ 9 * (2.5 - A) | propensity -4.5 in patch 0",
        "A = 5 | A -> 2 A @ A * A | past run.max-count = 1000"
      })
  void aBadRateEndsTheRunWithItsCause(String initial, String reaction, String cause) {
    Path out = dir.resolve("out");
    Cli cli = Cli.attempt(dir, out, model(initial, reaction), "run.max-count=1000");
    assertThat(cli.code()).isEqualTo(1);
    assertThat(cli.err()).contains(cause).doesNotContain("Exception");
    assertThat(RunFolder.open(out).info().status()).isEqualTo(RunInfo.Status.FAILED);
  }

  @Test
  void aPublicGoodWithoutAStationaryStateStopsAtTheBound() {
    assertThatThrownBy(
            () ->
                Cli.simulate(
                    dir,
                    Examples.text("well-mixed"),
                    "parameters={p=1e-3, area=4}",
                    "initial={X=100, Y=0, Q=0}",
                    "run.max-count=1e6"))
        .hasMessageContaining("past run.max-count = 1000000");
  }

  @Test
  void aFaultIsTheSameInEveryLayout() {
    Set<String> errors = new HashSet<>();
    for (int perActor : new int[] {1, 2, 6}) {
      errors.add(
          Cli.attempt(
                  dir,
                  dir.resolve("out" + perActor),
                  model("A = 2", "0 -> B @ 7.5 - A"),
                  RING,
                  "movement.A=3",
                  "run.until=1000",
                  "engine.patches-per-actor=" + perActor)
              .err());
    }
    assertThat(errors).singleElement().asString().contains("propensity -0.5");
  }

  /** A patch that runs ahead without its neighbour's migrant reaches a negative rate. */
  @Test
  void aFaultThatIsOnlySpeculativeDoesNotCount() {
    String scenario =
        model("", "0 -> B @ if(A > 0 || m > 0, 0, 2.5 - B)")
            + """

        parameters.m = 0, movement.A = m, space { lattice = square, size = [2] }
        patches = [{ where = "patch == 1", initial.A = 2, parameters.m = 1e6 }]
        """;
    Row row = end(scenario, "run.window=10", "engine.patches-per-actor=1");
    assertThat(row.number("B")).isZero();
  }

  @Test
  void anOutcomeExcusesAnUndefinedRateButNoFailedIntervention() {
    String scenario =
        model("A = 2", "A -> 0 @ 5", "0 -> B @ 0 / A")
            + "\noutcomes = [{ name = gone, when = \"A == 0\" }]";
    assertThat(end(scenario).number("A")).isZero();
    assertThatThrownBy(
            () -> end(scenario, "interventions=[{ when = \"A == 0\", set.B = \"A + 0.5\" }]"))
        .hasMessageContaining("not whole");
  }

  @Test
  void nothingToDoStillWritesEveryRow() {
    Path run = Cli.simulate(dir, model("", "A -> 0 @ A"), "run.until=0.3", "run.every=0.1");
    assertThat(column(run, "time")).containsExactly("0", "0.1", "0.2", "0.3");
    assertThat(RunFolder.open(run).info().events()).isZero();
    assertThat(column(Cli.simulate(dir, model("", "A -> 0 @ A"), "run.until=0"), "time"))
        .containsExactly("0");
    assertThat(column(Cli.simulate(dir, model("", "A -> 0 @ A"), "run.every=4"), "time"))
        .containsExactly("0", "4", "8", "10");
  }

  @Test
  void splitSkipsTheWindowsOfAnEmptyGrid() {
    Row row =
        end(
            model("A = 1", "A -> B @ A"),
            RING,
            "movement.A=0.1",
            "run={method=split, window=1, until=1e11}",
            "interventions=[{ at = 5e10, set.A = 2 }]");
    assertThat(row.number("B")).isEqualTo(18);
  }

  @Test
  void aHugeRateLeavesNoTraceInASmallOne() {
    double p = Math.exp(-1);
    Statistics.assertMean(
        summary(model("A = 7, B = 3", "A -> 0 @ 1e15 * A / 3", "B -> 0 @ 0.1 * B")),
        "B",
        3 * p,
        3 * p * (1 - p));
  }

  @Test
  void massActionCountsPairs() {
    String scenario = model("A = 9") + "\nreactions = [{ equation = \"2 A -> B\", rate = 1 }]";
    assertThat(end(scenario, "run.until=100").number("A")).isOne();
    double p = Math.exp(-1);
    Statistics.assertMean(summary(scenario, "initial.A=2", "run.until=1"), "B", 1 - p, p * (1 - p));
  }

  @Test
  void aReactionStopsWithItsCatalyst() {
    Statistics.assertMean(
        summary(model("A = 1", "A -> 0 @ A", "0 -> B @ A"), "run.until=50"), "B", 1, 2);
  }

  @Test
  void countsPassTwoToTheThirtyFirst() {
    Path run = Cli.simulate(dir, model("A = 2147483647", "A -> 2 A @ 10"));
    assertThat(Statistics.last(run, "totals").text("A"))
        .isEqualTo("" + (2147483647L + RunFolder.open(run).info().events()))
        .isNotEqualTo("2147483647");
  }

  @Test
  void aSampleShowsTheStateAtItsTime() {
    double p = Math.exp(-0.02);
    Statistics.assertMean(
        summary(model("A = 1", "A -> 0 @ 10 * A"), "run.until=0.002"), "A", p, p * (1 - p));
  }

  @ParameterizedTest
  @CsvSource({"exact, 6, 10000", "exact, 2, 1500", "split, 6, 4000", "split, 3, 1000"})
  void aStoppingTimeIsNotRoundedToAWindow(String method, int perActor, int runs) {
    String scenario =
        model("", "A -> 0 @ A")
            + """

        patches = [{ where = "patch == 0", initial.A = 1 }], movement.A = 0.1, run.until = 1000
        outcomes = [{ name = gone, when = "A == 0" }]
        """;
    Row row =
        Cli.table(
                Cli.simulate(
                    dir,
                    scenario,
                    RING,
                    "run.window=1",
                    "run.method=" + method,
                    "run.replicates=" + runs,
                    "engine.patches-per-actor=" + perActor),
                "outcomes")
            .get(0);
    Statistics.assertNear(row.number("mean_time"), 1, 1 / Math.sqrt(runs));
  }

  @ParameterizedTest
  @CsvSource({"exact, 6", "exact, 1", "split, 2"})
  void aBriefOutcomeIsFound(String method, int perActor) {
    String scenario =
        model("", "0 -> A @ 1", "A -> B @ 1e9 * A")
            + "\noutcomes = [{ name = seen, when = \"A == 1 && B == 20\" }]";
    Row row =
        end(
            scenario,
            RING,
            "movement.B=0.01",
            "run.window=10",
            "run.method=" + method,
            "engine.patches-per-actor=" + perActor);
    assertThat(List.of(row.number("A"), row.number("B"))).containsExactly(1.0, 20.0);
  }

  @ParameterizedTest
  @CsvSource({
    "exact, A, A",
    "exact, B, A",
    "split, A, A",
    "split, B, A",
    "exact, A, A * (A > 0)",
    "exact, A, sqrt(A)"
  })
  void aRunWithoutAnEndStopsWhenNothingCanChange(String method, String mover, String rate) {
    String scenario =
        model("A = 3, B = 1", "A -> 0 @ " + rate).replace("until = 10,", "")
            + "\noutcomes = [{ name = big, when = \"A > 99\" }]";
    Set<String> totals = new HashSet<>();
    for (int perActor : new int[] {1, 6}) {
      Path run =
          Cli.simulate(
              dir,
              scenario,
              RING,
              "movement." + mover + "=0.1",
              "run.window=0.5",
              "run.every=1",
              "run.replicates=5",
              "run.method=" + method,
              "engine.patches-per-actor=" + perActor);
      assertThat(Statistics.last(run, "outcomes").toString())
          .startsWith("outcome=undecided, count=5, runs=5");
      totals.add(Cli.read(run.resolve("totals.csv")));
    }
    assertThat(totals).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde", "ode"})
  void aRowShowsTheInterventionsOfItsTime(String method) {
    Path run =
        Cli.simulate(
            dir,
            model("A = 1000", "A -> 0 @ A"),
            "run.every=5",
            "run.window=0.3",
            "run.method=" + method,
            "interventions=[{ at = [5, 10], set.A = 50 }]");
    assertThat(column(run, "A")).containsExactly("1000", "50", "50");
  }

  @Test
  void aTimeTooSmallToIntegrateIsRefused() {
    assertThatThrownBy(
            () ->
                end(
                    model("A = 1"),
                    "run.method=ode",
                    "interventions=[{ at = 4.9e-324, set.A = 5 }]"))
        .hasMessageContaining("too close to 0");
  }

  @Test
  void anEmptyPatchWakes() {
    double p = Math.exp(-1);
    Row row =
        summary(
            model("", "A -> 0 @ A"),
            "run.until=6",
            "interventions=[{ at = 5, set.A = \"A + 10\" }]");
    Statistics.assertMean(row, "A", 10 * p, 10 * p * (1 - p));
  }

  @Test
  void seedsReplicatesAndPatchesHaveTheirOwnStreams() {
    Set<Double> firstEvents = new HashSet<>();
    for (int seed = 1; seed <= 2; seed++) {
      Results results =
          Results.open(
              Cli.simulate(
                  dir,
                  model("", "0 -> A @ 5"),
                  "run.seed=" + seed,
                  "run.replicates=3",
                  "space={lattice=square, size=[2]}",
                  "output.events=all"));
      for (int history = 0; history < 6; history++) {
        try (Stream<PatchEvent> events = results.events(history % 2, 0, history / 2, 0, 10)) {
          firstEvents.add(events.findFirst().orElseThrow().time());
        }
      }
    }
    assertThat(firstEvents).hasSize(12);
  }

  @Test
  void moreThreadsThanPatches() {
    assertThat(
            end(model("A = 4"), RING, "movement.A=1", "engine={threads=16, patches-per-actor=1}")
                .number("A"))
        .isEqualTo(24);
  }

  @Test
  @Tag("slow")
  void memoryStaysFlatOverSamplesAndReplicates() throws Exception {
    Path file = Cli.write(dir, model("", "0 -> A @ 9", "A -> 0 @ A"));
    for (String size :
        List.of(
            "run={until=400000, every=1, replicates=2}",
            "run={until=0.1, replicates=400000}",
            "run.replicates=1000000, outcomes=[{when=\"A > 0\"}]")) {
      Process process =
          Cli.process(
                  List.of("-Xmx96m"),
                  "run",
                  file,
                  "--out",
                  dir.resolve("out"),
                  "--overwrite",
                  "--set",
                  size)
              .redirectErrorStream(true)
              .start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
    }
  }
}
