package dev.patchwork.dynamics.neighbours;

import static dev.patchwork.Statistics.assertNear;
import static dev.patchwork.Statistics.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.PatchEvent;
import dev.patchwork.Results;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Patches that act on their neighbours, against the values of master equations. */
class NeighboursTest {
  private static final String CONTACT =
      """
      species = [A], initial.A = 1, space.size = [8], run.seed = 1
      reactions = [{ equation = "A -> 0", rate = 1 }, { name = colonise, equation = "A -> A + A'", propensity = "1.5 * A * (1 - A')" }]
      """;
  private static final String MORAN =
      """
      species = [A, B], parameters.start = 0, initial { A = "patch == start", B = "patch != start" }, run.seed = 1
      reactions = [{ equation = "A + B' -> A + A'", rate = "1.5 / outflow" }, { equation = "B + A' -> B + B'", rate = "1 / outflow" }]
      outcomes = [{ name = fixed, when = "B == 0" }, { name = lost, when = "A == 0" }]
      """;

  /** Hubs, time, link values, interventions and transfers together. */
  private static final String MIXED =
      """
      species = [S, I], initial { S = 60, I = "10 * (patch < 3)" }, parameters.beta = 0.002, space { edges = "hub.csv", directed = true }, transfers = "moves.csv"
      reactions = [
        { equation = "I + S' -> I + I'", rate = "beta * (1 + sin(time)) * road" }
        { equation = "I -> S", rate = "0.2 + neighbours(S) / 9000" }
      ]
      movement.S = "0.02 * (S > S')"
      interventions = [{ every = 1.5, keep.I = 0.8, set.beta = "beta * 1.2" }, { when = "I > 25", keep.I = 0.5 }]
      run { until = 4, every = 1, window = 0.5, seed = 2 }
      """;

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"direct", "rejection"})
  void theContactProcessOnARingLastsAsLongAsItShould(String algorithm) {
    Row end =
        Cli.table(
                Cli.simulate(
                    dir,
                    CONTACT,
                    "outcomes=[{when=\"A == 0\"}]",
                    "run={replicates=2000, algorithm=" + algorithm + "}"),
                "outcomes")
            .get(0);
    // The time is close to exponential, and spreads less than that.
    assertNear(end.number("mean_time"), 19.6007, 19.6007 / Math.sqrt(2000));
  }

  private void star(int leaves) throws IOException {
    Files.writeString(
        dir.resolve("star.csv"),
        IntStream.rangeClosed(1, leaves)
            .mapToObj(leaf -> "0," + leaf + "\n")
            .collect(Collectors.joining("", "from,to\n", "")));
  }

  @Test
  void theMoranProcessOnAStarFixesAsItShould() throws IOException {
    star(5);
    List<Row> rows =
        Cli.table(
            Cli.simulate(
                dir,
                MORAN + "space.edges = \"star.csv\"",
                "sweep.start=[0,1]",
                "run.replicates=4000"),
            "outcomes");
    assertProbability(rows.get(0), 0.132173);
    assertProbability(rows.get(3), 0.505368);
  }

  /** With 19 links a patch keeps a tree of sums. */
  @Test
  void onACompleteGraphItIsTheWellMixedOne() {
    assertProbability(
        Cli.table(
                Cli.simulate(
                    dir, MORAN, "space={lattice=complete, size=[20]}", "run.replicates=1500"),
                "outcomes")
            .get(0),
        (1 - 1 / 1.5) / (1 - Math.pow(1.5, -20)));
  }

  /**
   * The mutant is added to a full ring of 4, and takes its own patch first or loses it, as both are
   * equally fit.
   */
  @Test
  void anInvasionStartsFromTheMeanField() {
    Path run =
        Cli.simulate(
            dir,
            MORAN.replace("1.5 /", "1 /"),
            "outcomes=null",
            "invasion={types=[A,B], burn-in=0}",
            "space={lattice=complete, size=[4]}",
            "run={replicates=20, until=50}");
    assertThat(Cli.table(run, "totals").get(0).toString()).contains("A=1", "B=4");
    assertThat(Cli.table(run, "invasion"))
        .hasSize(2)
        .allMatch(row -> Double.isNaN(row.number("theory")));
  }

  /** With a ring's two links, dp/dt = 3p(1 − p) − p. */
  @Test
  void theMeanFieldIsLogistic() {
    Row end =
        Cli.table(
                Cli.simulate(
                    dir,
                    CONTACT,
                    "run={method=ode, until=1}",
                    "observables.pairs=\"total(A * neighbours(A))\""),
                "totals")
            .get(1);
    double p = 2 / (3 - Math.exp(-2));
    assertThat(end.number("A")).isCloseTo(8 * p, within(1e-7));
    assertThat(end.number("pairs")).isCloseTo(16 * p * p, within(1e-6));
  }

  @Test
  void splitTakesExactSteps() {
    String scenario = CONTACT + "space.size = [10, 10], run { until = 20, seed = 1 }";
    assertThat(
            Cli.simulate(dir, scenario, "run.method=split", "run.window=1").resolve("patches.csv"))
        .hasSameBinaryContentAs(Cli.simulate(dir, scenario).resolve("patches.csv"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde"})
  @Tag("slow")
  void layoutAndResumingChangeNothing(String method) throws IOException {
    Random random = new Random(1);
    Files.writeString(
        dir.resolve("hub.csv"),
        IntStream.range(1, 24)
            .mapToObj(
                p ->
                    "0,%d,%s,1\n%1$d,0,0.3,2\n%1$d,%d,1,3\n"
                        .formatted(p, random.nextInt(1, 9) / 10.0, p % 23 + 1))
            .collect(Collectors.joining("", "from,to,weight,road\n", "")));
    Files.writeString(
        dir.resolve("moves.csv"),
        "time,from,to,species,count,share\n0,0,9,I,2,\n0.75,1,20,S,,0.5\n1.5,20,1,S,,0.5\n2.1,3,4,S,5,\n");
    String scenario = MIXED + "run.method = " + method;
    String events = method.equals("sde") ? "output.events=none" : "output.events=[0,20]";
    Path plain = Cli.simulate(dir, scenario, "engine.patches-per-actor=24", events);
    for (int[] cut : new int[][] {{1, 15}, {7, 22}}) {
      Path other =
          Cli.simulate(
              dir,
              scenario,
              "engine={threads=2, patches-per-actor=" + cut[0] + "}",
              "run.until=" + cut[1] / 10.0);
      Cli.run("resume", other, "--until", 4).succeeded();
      assertThat(Cli.read(other.resolve("patches.csv")))
          .isEqualTo(Cli.read(plain.resolve("patches.csv")));
      if (!method.equals("sde")) {
        assertThat(Cli.run("events", other, "--patch", 20).succeeded())
            .contains("(transfer)")
            .isEqualTo(Cli.run("events", plain, "--patch", 20).succeeded());
      }
    }
  }

  @Test
  void bothLogsShowAReactionAndExplainTheCounts() {
    Results results =
        Results.open(
            Cli.simulate(
                dir, CONTACT, "space.size=[2]", "output.events=all", "run={until=5, seed=4}"));
    List<List<PatchEvent>> logs =
        IntStream.of(0, 1)
            .mapToObj(
                patch -> {
                  try (Stream<PatchEvent> events = results.events(patch)) {
                    return events.toList();
                  }
                })
            .toList();
    assertThat(
            logs.get(0).stream()
                .filter(event -> event.kind().equals("effect"))
                .map(PatchEvent::time))
        .isNotEmpty()
        .containsExactlyElementsOf(
            logs.get(1).stream()
                .filter(event -> event.kind().equals("reaction") && event.name().equals("colonise"))
                .map(PatchEvent::time)
                .toList());
    assertThat(logs.get(0).get(logs.get(0).size() - 1).count("A"))
        .isEqualTo(Cli.table(results.folder(), "patches").get(0).number("A"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          reactions = [{ equation = "A -> A'", rate = 1 }], run.method = leap, initial.A = 500 # changes both patches at one instant
          reactions = [{ equation = "A -> 0", rate = "abs(A - A')" }], run.method = leap, initial.A = 500 # the counts of both patches
          movement = "exp(-time * A')" # a factor of its own
          movement = "neighbours(A')" # takes no prime
          interventions = [{ when = "A' > 0", set.A = 0 }] # cannot use a prime
          interventions = [{ at = 1, set.A = "neighbours(A)" }] # cannot use neighbours
          outcomes = [{ when = "total(neighbours(A)) == 0" }] # cannot use neighbours
          space.weight = outflow # sum of the weights
          initial.A = "2 * (patch == 1) + (patch == 0)" # has propensity -
          """)
  void whatCannotBeDoneIsSaid(String lines, String message) {
    assertThatThrownBy(() -> Cli.simulate(dir, CONTACT + "run.until = 1\n" + lines))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "leap", "sde", "ode"})
  void aPatchWithoutOutgoingLinksHasNoOutflowAtThePrimedEnd(String method) throws IOException {
    Files.writeString(dir.resolve("ab.csv"), "from,to\na,b\n");
    Path run =
        Cli.simulate(
            dir,
            """
   species = [P], reactions = [{ equation = "0 -> P'", propensity = "100 * outflow'" }]
   space { edges = "ab.csv", directed = true }
   run { until = 1, window = 0.1 }
   """,
            "run.method=" + method);
    assertThat(Statistics.last(run, "totals").number("P")).isZero();
  }
}
