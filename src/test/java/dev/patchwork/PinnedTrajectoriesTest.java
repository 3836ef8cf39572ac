package dev.patchwork;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.scenario.Examples;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replay depends on a seed keeping its trajectory. A change here needs a line in the changelog. */
class PinnedTrajectoriesTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      well-mixed     | until = 1e5                             | 0,100000,40391,18898,1944
      well-mixed     | until = 1e5, algorithm = rejection      | 0,100000,39763,19399,1980
      quick-start    | until = 2e5                             | 0,200000,3347,3394,181
      quick-start    | until = 2e5, method = exact             | 0,200000,3428,3370,168
      well-mixed     | until = 1e5, method = sde, window = 100 | 0,100000,39229.85340909381,19223.873442797758,1994.394563693796
      lotka-volterra | replicates = 2                          | 0.5,0.02,1,14.966678282467415,0,36
      """)
  void bundled(String example, String run, String lastRow) {
    Path folder = Cli.simulate(dir, Examples.text(example), "run={" + run + "}");
    assertThat(Cli.read(folder.resolve("totals.csv"))).endsWith("\n" + lastRow + "\n");
  }

  @Test
  void aModelTooLargeForStraightLineCode() {
    StringBuilder ring = new StringBuilder("species = [], reactions = [], initial.S0 = 100\n");
    for (int s = 0; s < 40; s++) {
      ring.append("species += S" + s + "\n");
      ring.append(
          "reactions += { equation = \"S" + s + " -> S" + (s + 1) % 40 + "\", rate = 1 }\n");
    }
    Path folder =
        Cli.simulate(
            dir,
            ring + "run { until = 30, seed = 1 }",
            "outcomes=[{name=round, when=\"S25 > 9\"}]");
    assertThat(Statistics.last(folder, "totals").text("time")).isEqualTo("22.347638215758586");
  }

  @Test
  void bracketsAndASharedTerm() {
    Path folder =
        Cli.simulate(
            dir,
            """
        indices { i { from = 1, to = 30 } }, species = ["X[i]"], formulas.N = "sum(X[i] for i)"
        parameters.K = 3000, initial { "X[i]" = 100 }, run { until = 5, seed = 1, algorithm = rejection }
        reactions = [
          { equation = "X[i] -> 2 X[i]", rate = 1 }
          { equation = "X[i] -> 0", rate = "1.1 * N / K" }
          { equation = "0 -> X[i]", rate = 10 }
        ]
        """);
    assertThat(Cli.read(folder.resolve("totals.csv")))
        .contains("\n0,5,109,131,86,83,64,111,76,150,");
  }
}
