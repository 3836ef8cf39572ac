package dev.patchwork.scenario.landscape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.ScenarioLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs on landscapes. */
class LandscapeRunsTest {
  private static final String POINTS =
      "space { lattice = points, table = \"sites.csv\", columns { area = HA }, within = 3, weight = \"exp(-distance) * area'\" }\n";

  @TempDir Path dir;

  private void writeSites() throws IOException {
    Random random = new Random(1);
    double[][] at = new double[12][];
    Arrays.setAll(at, p -> new double[] {random.nextInt(600) / 100.0, random.nextInt(600) / 100.0});
    StringBuilder sites = new StringBuilder("patch,x,y,HA\n");
    StringBuilder matrix = new StringBuilder();
    StringBuilder edges = new StringBuilder("from,to,distance\n");
    for (int a = 0; a < at.length; a++) {
      sites.append("s" + a + "," + at[a][0] + "," + at[a][1] + "," + (a % 3 + 1) + "\n");
      for (int b = 0; b < at.length; b++) {
        double distance =
            Math.sqrt(Math.pow(at[a][0] - at[b][0], 2) + Math.pow(at[a][1] - at[b][1], 2));
        matrix.append(distance + (b + 1 < at.length ? "," : "\n"));
        edges.append(a < b && distance <= 3 ? "s" + a + ",s" + b + "," + distance + "\n" : "");
      }
    }
    Files.writeString(dir.resolve("sites.csv"), sites);
    Files.writeString(dir.resolve("matrix.csv"), matrix);
    Files.writeString(dir.resolve("edges.csv"), edges);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde", "ode"})
  void pointsAMatrixAndEdgesGiveTheSameBytes(String method) throws IOException {
    writeSites();
    String scenario =
        Landscapes.MODEL + POINTS + "run { window = 0.05, method = " + method + " }\n";
    String points = Cli.read(Cli.simulate(dir, scenario).resolve("patches.csv"));
    for (String other :
        List.of("matrix = \"matrix.csv\", matrix-holds = distance", "edges = \"edges.csv\"")) {
      assertThat(
              Cli.read(
                  Cli.simulate(
                          dir,
                          scenario + "space { lattice = graph, " + other + " }",
                          "engine.patches-per-actor=5")
                      .resolve("patches.csv")))
          .isEqualTo(points);
    }
  }

  @Test
  void aFullRasterIsTheLattice() throws IOException {
    Files.writeString(
        dir.resolve("r.asc"), "ncols 4\nnrows 3\ncellsize 5\n" + "1 1 1 1\n".repeat(3));
    assertThat(
            Cli.simulate(dir, Landscapes.MODEL + "space.raster = \"r.asc\"").resolve("patches.csv"))
        .hasSameBinaryContentAs(
            Cli.simulate(dir, Landscapes.MODEL + "space { size = [3, 4], boundary = reflecting }")
                .resolve("patches.csv"));
  }

  @Test
  void aRunStartsAnother() throws IOException {
    writeSites();
    Path first = dir.resolve("first");
    Path second = dir.resolve("second");
    Cli.attempt(dir, first, Landscapes.MODEL + POINTS, "run.replicates=2", "output.patches-every=1")
        .succeeded();
    Cli.attempt(dir, second, Landscapes.MODEL + POINTS, "space.table=first/patches.csv")
        .succeeded();
    assertThat(counts(second, 0))
        .hasSize(12)
        .isEqualTo(counts(first, 3))
        .isNotEqualTo(counts(first, 0));
    Cli.run("resume", second, "--until", 4).succeeded();
  }

  private static List<Double> counts(Path run, double time) {
    return Cli.table(run, "patches").stream()
        .filter(row -> row.number("replicate") == 0 && row.number("time") == time)
        .map(row -> row.number("N"))
        .toList();
  }

  @Test
  void weightsFollowASweep() throws IOException {
    Files.writeString(dir.resolve("two.csv"), "x,y\n0,0\n0,2\n");
    List<Row> totals =
        Cli.table(
            Cli.simulate(
                dir,
                """
        species = [N], reactions = [], movement = 1, initial.N = "y == 0", observables.home = "total(N * (y == 0))"
        parameters.alpha = 1, sweep.alpha = [0, 0.5, 1000]
        space { lattice = points, table = "two.csv", weight = "exp(-alpha * distance)" }
        run { until = 1, method = ode }
        """),
            "totals");
    assertThat(totals)
        .filteredOn(row -> row.number("time") == 1)
        .hasSize(3)
        .allSatisfy(
            row ->
                assertThat(row.number("home"))
                    .isCloseTo(
                        (1 + Math.exp(-2 * Math.exp(-2 * row.number("alpha")))) / 2, within(1e-7)));
  }

  /** Of two cells, each sends a share over the edge, which is as if b were that much lower. */
  @Test
  void aLotteryLosesPropagulesOverTheEdge() {
    String lottery =
        "lottery { territories = 1000, types = [{ name = A, b = %s, c = 1, d = 0.3 }] }, initial.A = 100, movement = 0.25, space { size = [2], boundary = %s }, run { until = 9, method = expected }";
    assertThat(
            Cli.table(Cli.simulate(dir, lottery.formatted(1, "absorbing")), "totals")
                .get(1)
                .number("A"))
        .isCloseTo(
            Cli.table(Cli.simulate(dir, lottery.formatted(0.75, "reflecting")), "totals")
                .get(1)
                .number("A"),
            within(1e-9));
  }

  @Test
  void checkPrintsTheLinks() throws IOException {
    Files.writeString(dir.resolve("e.csv"), "from,to,weight\n=a,b,2\nc,d,1\n");
    Path file = Cli.write(dir, Landscapes.MODEL + "space { edges = \"e.csv\", directed = true }");
    assertThat(Cli.run("check", file, "--links").succeeded())
        .isEqualTo("from,to,weight\n'=a,b,2\nc,d,1\n");
    assertThat(Cli.run("check", file).succeeded())
        .contains(
            "4 patches and 2 one-way links", "least 0, mean 0.5, most 1", "connected parts: 2");
  }

  /** The meadows of Opedal et al. (2020), which are not part of this project. */
  @ParameterizedTest
  @CsvSource({"2, 228004, 82653.123", "5, 844274, 106370.216"})
  void alandHasItsKnownLinks(int distance, int links, double sum) {
    String folder = System.getProperty("landscapes", "");
    assumeTrue(
        !folder.isEmpty() || "true".equals(System.getenv("CI")),
        "-Dlandscapes does not name the folder with aland_patch_data.csv");
    Space space =
        ScenarioLoader.load(
                Cli.write(dir, Landscapes.MODEL + POINTS),
                List.of(
                    "space.table=" + Path.of(folder, "aland_patch_data.csv"),
                    "space={columns=null, incomplete=skip, weight=\"exp(-distance)\", within="
                        + distance
                        + "}",
                    "space.columns={x=X, y=Y, area=null}"))
            .space();
    assertThat(space.linkCount()).isEqualTo(links);
    assertThat(IntStream.range(0, 4308).mapToDouble(space::outflow).sum())
        .isCloseTo(sum, within(5e-4));
  }

  @Test
  void aRunThatGoesOnKeepsItsTableAndItsPatches() throws IOException {
    Files.writeString(dir.resolve("e.csv"), "from,to\na,b\n");
    Files.writeString(dir.resolve("t.csv"), "patch,x,y,N\nb,0,0,9\na,1,1,0\n");
    String scenario =
        Landscapes.MODEL + "space { edges = \"e.csv\", table = \"t.csv\" }, run.until = 0";
    Cli.attempt(dir, dir.resolve("first"), scenario).succeeded();
    Cli.attempt(dir, dir.resolve("second"), scenario, "space.table=first/patches.csv").succeeded();
    assertThat(dir.resolve("second/patch-names.csv"))
        .hasSameBinaryContentAs(dir.resolve("first/patch-names.csv"));
    assertThat(
            Cli.attempt(dir, dir.resolve("third"), scenario.replace("t.csv", "first/patches.csv"))
                .err())
        .contains("patch 0 of that run is 'b', but here it is 'a'");
  }

  /** Births, deaths and movement balance in each patch, up to the rounding of the counts. */
  @Test
  void aResidentFeelsTheAbsorbingEdge() {
    Path run =
        Cli.simulate(
            dir,
            """
        species = [X, Y], movement = 0.4, space { size = [3], boundary = absorbing }, invasion.types = [X, Y], run { until = 0, seed = 1 }
        reactions = [
          { equation = "X -> 2 X", rate = 1 }, { equation = "X -> 0", rate = "(X + Y) / 300" }
          { equation = "Y -> 2 Y", rate = 1 }, { equation = "Y -> 0", rate = "(X + Y) / 300" }
        ]
        """);
    List<Row> start = Cli.table(run, "patches");
    double end = start.get(0).number("Y");
    double middle = start.get(1).number("Y");
    assertThat(0.2 * end - end * end / 300 + 0.4 * middle).isCloseTo(0, within(1.0));
    assertThat(0.2 * middle - middle * middle / 300 + 0.8 * end).isCloseTo(0, within(1.5));
  }
}
