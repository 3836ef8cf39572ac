package dev.patchwork.dynamics.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import dev.patchwork.dynamics.kernel.DirectKernelWriter;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.study.Trials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClosedFormsTest {
  @TempDir Path dir;

  @Test
  void birthAndDeath() {
    Path run =
        Cli.simulate(
            dir,
            """
        species = [X], initial.X = 3
        reactions = [{ equation = "X -> 2 X", rate = 1 }, { equation = "X -> 0", rate = 0.6 }]
        outcomes = [{ name = never, when = "X < 0" }]
        run { until = 2, every = 0.5, replicates = 20000, seed = 1 }
        """);
    for (Row row : Cli.table(run, "summary")) {
      double growth = Math.exp(0.4 * row.number("time"));
      Statistics.assertMean(row, "X", 3 * growth, 3 * 1.6 / 0.4 * growth * (growth - 1));
    }
    double extinct = Math.pow(0.6 * Math.expm1(0.8) / (Math.exp(0.8) - 0.6), 3);
    double seen =
        Cli.table(run, "totals").stream()
                .filter(r -> r.number("time") == 2 && r.number("X") == 0)
                .count()
            / 20000.0;
    Statistics.assertNear(seen, extinct, Math.sqrt(extinct * (1 - extinct) / 20000));
  }

  @Test
  void immigrationAndDeathIsPoisson() {
    Row row =
        Statistics.last(
            Cli.simulate(
                dir,
                """
        species = [X]
        reactions = [{ equation = "0 -> X", rate = 40 }, { equation = "X -> 0", rate = 2 }]
        run { until = 1, replicates = 20000, seed = 1 }
        """),
            "summary");
    double mean = -20 * Math.expm1(-2);
    Statistics.assertMean(row, "X", mean, mean);
    Statistics.assertNear(
        Math.pow(row.number("X_sd"), 2), mean, Math.sqrt((mean + 2 * mean * mean) / 20000));
  }

  /** In a chain of equal steps, the number of steps taken is Poisson. */
  @Test
  void aLargeModelRunsCompiledAndTheSameInEveryLayout() {
    String scenario =
        "species = ["
            + DirectKernelWriter.each(200, s -> "S" + s + ",")
            + "]\nreactions = [\n"
            + DirectKernelWriter.each(
                500,
                r ->
                    "{ name = r"
                        + r
                        + ", equation = \"S"
                        + r % 200
                        + " -> S"
                        + (r + 1) % 200
                        + "\", rate = "
                        + (r % 200 < 100 ? 1 : 1.5)
                        + " }\n")
            + "]\nspace { lattice = square, size = [4] }, movement { S0 = 1, S30 = 2 }\n"
            + "initial.S0 = 2500, run { until = 33, seed = 1 }";
    Path whole = Cli.simulate(dir, scenario, "engine.patches-per-actor=4");
    Row row = Statistics.last(whole, "totals");
    double poisson = Math.exp(-99);
    for (int s = 0; s < 200; poisson *= 99.0 / ++s) {
      if (poisson > 0.005) {
        Statistics.assertNear(row.number("S" + s), 10000 * poisson, Math.sqrt(10000 * poisson));
      }
    }
    assertThat(Cli.simulate(dir, scenario, "engine.patches-per-actor=1").resolve("patches.csv"))
        .hasSameBinaryContentAs(whole.resolve("patches.csv"));
  }

  /** Each space with its links written out by hand, as "from>to" or "from-to" with a weight. */
  static Stream<List<String>> spaces() {
    return Stream.of(
        List.of("lattice = square, size = [1, 1]", ""),
        List.of("lattice = square, size = [1, 5]", "0-1 1-2 2-3 3-4 4-0"),
        List.of("lattice = square, size = [4], boundary = reflecting", "0-1 1-2 2-3"),
        List.of("lattice = square, size = [2, 2]", "0-1*2 2-3*2 0-2*2 1-3*2"),
        List.of("lattice = square, size = [2, 3]", "0-1 1-2 2-0 3-4 4-5 5-3 0-3*2 1-4*2 2-5*2"),
        List.of("lattice = square, size = [3, 5]", torus(3, 5)),
        List.of("lattice = square, size = [5, 3]", torus(5, 3)),
        List.of(
            "lattice = square, size = [2, 2, 2], boundary = reflecting",
            "0-1 2-3 0-2 1-3 4-5 6-7 4-6 5-7 0-4 1-5 2-6 3-7"),
        List.of(
            "lattice = hexagonal, size = [3, 3], boundary = reflecting",
            "0-1 1-2 3-4 4-5 6-7 7-8 0-3 1-3 1-4 2-4 2-5 3-6 3-7 4-7 4-8 5-8"),
        List.of(
            "lattice = hexagonal, size = [2, 3]",
            "0-1 1-2 2-0 3-4 4-5 5-3 0-3*2 1-3*2 1-4*2 2-4*2 2-5*2 0-5*2"),
        List.of("lattice = complete, size = [4]", "0-1 0-2 0-3 1-2 1-3 2-3"),
        List.of(
            "lattice = graph, edges = edges.csv, directed = true", "0>1*2 0>2*0.5 1>2 2>0*3 2>3"));
  }

  @ParameterizedTest
  @MethodSource("spaces")
  @Tag("slow")
  void movementFollowsTheMatrixExponential(List<String> space) throws IOException {
    Files.writeString(
        dir.resolve("edges.csv"), "from,to,weight\na,b,2\na,c,0.5\nb,c,1\nc,a,3\nc,d,1\n");
    Path file =
        Cli.write(
            dir,
            "species = [X], reactions = [], movement.X = 0.5, space { "
                + space.get(0)
                + " }\n"
                + "patches = [{ where = \"patch == 0\", initial.X = 100000 }], run { until = 1, seed = 1 }");
    for (String method : List.of("exact", "split 0.1", "split 0.0005")) {
      double window = method.equals("exact") ? 1e-6 : Double.parseDouble(method.substring(6));
      Trials trials =
          new Trials(
              ScenarioLoader.load(
                  file,
                  List.of(
                      "run.method=" + method.substring(0, 5),
                      "run.window=" + window,
                      "engine.patches-per-actor=3")));
      RunFolder folder = RunFolder.numbered(dir, "run");
      Experiment.run(trials, folder, CoordinatorPoolFactory::local, RunMonitor.SILENT);
      List<Row> rows = Cli.table(folder.path(), "patches");
      // This is split's own law, and tends to exp(tL).
      double[] shares =
          heun(step(space.get(1), rows.size(), 0.5 * window))
              .power((int) Math.round(1 / window))
              .getRow(0);
      for (int patch = 0; patch < shares.length; patch++) {
        Statistics.assertNear(
            rows.get(patch).number("X"),
            1e5 * shares[patch],
            Math.sqrt(1e5 * shares[patch] * (1 - shares[patch])));
      }
      assertThat(Statistics.last(folder.path(), "totals").number("X")).isEqualTo(1e5);
    }
  }

  /** Individuals leave a safe patch for a deadly one, so their survival is 2/e − 1/e². */
  @Test
  void splitConvergesOnExact() {
    String scenario =
        """
        species = [X], parameters { d = 0, m = 1 }, movement.X = m
        reactions = [{ equation = "X -> 0", rate = d }]
        space { lattice = square, size = [2], boundary = reflecting }
        patches = [{ where = "patch == 0", initial.X = 1000000 }
                   { where = "patch == 1", parameters { d = 2, m = 0 } }]
        run { until = 1, seed = 1 }
        """;
    double truth = 1e6 * (2 / Math.E - Math.exp(-2));
    double error = Math.sqrt(truth * (1 - truth / 1e6));
    Statistics.assertNear(
        Statistics.last(Cli.simulate(dir, scenario), "totals").number("X"), truth, error);
    double[] bias =
        DoubleStream.of(0.3, 0.03)
            .map(
                w ->
                    Math.abs(
                        Statistics.last(
                                    Cli.simulate(
                                        dir, scenario, "run.method=split", "run.tolerance=" + w),
                                    "totals")
                                .number("X")
                            - truth))
            .toArray();
    assertThat(bias[0]).isLessThan(0.03 * truth);
    Statistics.assertNear(bias[1], 0, error);
  }

  /**
   * On a ring, the sources and the sinks each act as one patch, with the matrix [[1 − 1, 1], [1, −5
   * − 1]]. Its exponential gives the mean. Migrants that hopped only once in a window left it 29%
   * too low.
   */
  @ParameterizedTest
  @ValueSource(strings = {"split", "leap"})
  void sourcesAndSinksGrowAtTheirTrueRate(String method) {
    Path run =
        Cli.simulate(
            dir,
            """
      species = [X], initial.X = 2000, parameters { b = 1, d = 0 }, space.size = [34], movement = 0.5
      reactions = [{ equation = "X -> 2 X", rate = b }, { equation = "X -> 0", rate = d }]
      patches = [{ where = "mod(patch, 2) == 1", parameters { b = 0, d = 5 }, initial.X = 0 }]
      run { window = 0.05, until = 10, replicates = 8, seed = 1 }
      """,
            "run.method=" + method);
    double fast = -3 + Math.sqrt(10);
    double truth = 34000 * (1 + fast) / (1 + fast * fast) * Math.exp(10 * fast);
    Row last = Statistics.last(run, "summary");
    assertThat(last.number("X_mean"))
        .isCloseTo(truth, within(0.03 * truth + 4 * last.number("X_sd") / Math.sqrt(8)));
  }

  /** The two hops of a window, as the manual gives them, from the step 1 + wL. */
  private static RealMatrix heun(RealMatrix step) {
    int size = step.getRowDimension();
    RealMatrix stay = MatrixUtils.createRealMatrix(size, size);
    RealMatrix first = MatrixUtils.createRealMatrix(size, size);
    RealMatrix second = MatrixUtils.createRealMatrix(size, size);
    for (int from = 0; from < size; from++) {
      double p = 1 - step.getEntry(from, from);
      stay.setEntry(from, from, 1 - p + p * p / 2);
      for (int to = 0; to < size; to++) {
        first.setEntry(from, to, to == from ? 0 : step.getEntry(from, to) * (1 - p / 2));
        second.setEntry(from, to, to == from ? 1 - p / (2 - p) : step.getEntry(from, to) / (2 - p));
      }
    }
    return stay.add(first.multiply(second));
  }

  private static RealMatrix step(String links, int patches, double probability) {
    RealMatrix step = MatrixUtils.createRealIdentityMatrix(patches);
    for (String link : links.isEmpty() ? new String[0] : links.split(" ")) {
      String[] parts = (link + "*1").split("[-*>]");
      for (int way = 0; way < (link.contains(">") ? 1 : 2); way++) {
        int from = Integer.parseInt(parts[way]);
        step.addToEntry(
            from, Integer.parseInt(parts[1 - way]), probability * Double.parseDouble(parts[2]));
        step.addToEntry(from, from, -probability * Double.parseDouble(parts[2]));
      }
    }
    return step;
  }

  private static String torus(int rows, int columns) {
    return DirectKernelWriter.each(
        rows * columns,
        p ->
            p
                + "-"
                + (p + columns) % (rows * columns)
                + " "
                + p
                + "-"
                + (p - p % columns + (p + 1) % columns)
                + " ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "interventions = [{ when = \"X > 0\", where = \"patch == 1\", set.X = 0 }], outcomes = [{ name = seen, when = \"X == 0\" }]",
        "outcomes = [{ name = seen, when = \"total(X * (patch == 1)) > 0\" }]"
      })
  void noMigrantSlipsThroughAPatchThatIsWatched(String watch) {
    Path run =
        Cli.simulate(
            dir,
            watch
                + """

      species = [X], reactions = [], initial.X = "patch == 0", movement = 1, space { size = [4], boundary = reflecting }
       observables.beyond = "total(X * (patch > 1))"
      run { method = split, window = 0.5, until = 100, replicates = 300, seed = 1 }
      """);
    assertThat(Cli.table(run, "replicates"))
        .allMatch(row -> row.text("outcome").equals("seen") && row.number("beyond") == 0);
  }
}
