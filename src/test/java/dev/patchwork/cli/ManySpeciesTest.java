package dev.patchwork.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManySpeciesTest {
  @TempDir Path dir;

  @Test
  void theLargestAreShownAndTheRestSummed() {
    String scenario =
        "species = [%s]\nreactions = [%s]\n"
                .formatted(
                    IntStream.range(0, 30).mapToObj(i -> "X" + i).collect(Collectors.joining(",")),
                    IntStream.range(0, 30)
                        .mapToObj(
                            i -> "{ equation = \"X%d -> 2 X%d\", rate = 1e-12 }".formatted(i, i))
                        .collect(Collectors.joining(",")))
            + IntStream.range(0, 30)
                .mapToObj(i -> "initial.X" + i + " = " + i + "\n")
                .collect(Collectors.joining())
            + "space.size = [2], run { until = 1, every = 1, seed = 1 }";
    Path run = dir.resolve("run");
    // X0 to X18 sum to 171 in each of the two patches.
    assertThat(Cli.attempt(dir, run, scenario).succeeded())
        .contains("total X19", "total X29  total 19 other species", "Only the largest 11 of the 30")
        .containsPattern("58 +342\n")
        .doesNotContain("X18");
    String page = Cli.read(run.resolve("report.html"));
    assertThat(Jsoup.parse(page).getElementById("finding").text())
        .contains("X27", "X28", "X29 is at 58");
    assertThat(page)
        .contains(
            "\"columns\":[\"X7\",",
            "\"X29\",\"7 other species\"]",
            ",22,23]",
            "Only the largest 23 of the 30");
  }
}
