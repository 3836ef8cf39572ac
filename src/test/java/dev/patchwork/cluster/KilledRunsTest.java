package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import dev.patchwork.results.RunFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Features in combination give the bytes of an unbroken run after a kill, also on a worker. */
@Tag("slow")
class KilledRunsTest {
  private static final String GROWTH =
      """
      species = [N], initial.N = 20, movement = 0.05, run.every = 1
      """;

  @TempDir Path dir;

  static List<Named<String>> scenarios() {
    return List.of(
        Named.of(
            "indices with primes",
            """
          indices.i { from = 0, to = 2 }, species = ["X[i]"], initial { "X[i]" = 5 }, space.size = [12, 12]
          reactions = [{ equation = "X[i] + X[mod(i + 1, 3)]' -> X[i] + X[i]'", rate = 0.02 },
            { equation = "X[i] -> X[mod(i + 1, 3)]", rate = 0.1 }]
          run { until = 600, every = 10 }
          """),
        Named.of(
            "time with a rare event",
            """
          species = [X], initial.X = 1
          reactions = [{ equation = "X -> 2 X", rate = "2 + sin(time)" }, { equation = "X -> 0", rate = 4 }]
          outcomes = [{ name = lost, when = "X == 0" }, { name = high, when = "X >= 14" }]
          run { rare { outcome = high, progress = X, prune = true }, replicates = 80 }
          """),
        Named.of(
            "a raster under leap",
            GROWTH
                + """
          space { lattice = raster, raster = "example:valley.asc" }
          reactions = [{ equation = "N -> 2 N", rate = 1 }, { equation = "N -> 0", rate = "N / (1e6 * habitat)" }]
          run { method = leap, window = 0.5, until = 30 }
          """),
        Named.of(
            "the environment",
            GROWTH
                + """
          space.size = [10, 10]
          environment { species = [wet], reactions = [{ equation = "0 -> wet", rate = 1 }, { equation = "wet -> 0", rate = 1 }] }
          reactions = [{ equation = "N -> 2 N", rate = "0.5 + wet" }, { equation = "N -> 0", rate = "N / 20" }]
          run.until = 600
          """));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void aKilledRunGoesOnElsewhere(String model) throws Exception {
    String scenario = model + "run.seed = 1, output.checkpoint-every = 50 ms";
    try (Fleet fleet = new Fleet(dir)) {
      Fleet.Member first =
          fleet.start(List.of(), List.of("run", Cli.write(dir, scenario), "--out", fleet.out));
      fleet.awaitNewCheckpoint(first);
      fleet.awaitNewCheckpoint(first);
      first.kill();
      assertThat(Results.open(fleet.out).isComplete()).isFalse();
      fleet.worker();
      fleet.resume(1, "--no-report").exits(0);
      fleet.assertSameAsLocal(
          scenario,
          Stream.of("totals", "patches", "environment", "repeats", "outcomes")
              .filter(table -> new RunFolder(fleet.out).has(table + ".csv"))
              .toArray(String[]::new));
    }
  }
}
