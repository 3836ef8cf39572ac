package dev.patchwork.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.patchwork.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Run folders that the first release wrote. Every release must open them, whole. */
class FormatOneTest {
  private static final Path FIXTURES = Path.of("src/test/resources/format-1");

  @TempDir Path dir;

  private Path copy(String name) throws IOException {
    return copy(FIXTURES, name, dir);
  }

  static Path copy(Path fixtures, String name, Path into) throws IOException {
    try (Stream<Path> files = Files.walk(fixtures.resolve(name))) {
      for (Path file : files.toList()) {
        Files.copy(file, into.resolve(fixtures.relativize(file)));
      }
    }
    return into.resolve(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "lottery"})
  void eventsAreReadAndReplayed(String name) throws IOException {
    Path run = copy(name);
    String expected = Cli.read(FIXTURES.resolve(name + "-patch-1.csv"));
    assertThat(Cli.run("events", run, "--patch", 1, "--format", "csv").succeeded())
        .isEqualTo(expected);
    assertThat(Cli.run("events", run, "--patch", 1, "--format", "csv", "--replay").succeeded())
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "lottery"})
  void theCheckpointGoesOnAsAnUnbrokenRunDoes(String name) throws IOException {
    Path run = copy(name);
    String stored = Cli.read(run.resolve("totals.csv"));
    Cli.run("report", run).succeeded();
    Cli.run(
            "run",
            run.resolve("scenario.conf"),
            "--set",
            "run.until=6",
            "--out",
            dir.resolve("longer"))
        .succeeded();
    Cli.run("resume", run, "--until", 6).succeeded();
    assertThat(Cli.read(run.resolve("totals.csv")))
        .startsWith(stored)
        .isEqualTo(Cli.read(dir.resolve("longer/totals.csv")));
  }

  @Test
  void aRunWhoseMovementWasOverlookedSaysSoAndIsNotReplayed() throws IOException {
    Path run = copy("season");
    assertThat(Cli.run("report", run).err()).contains("did not fit its steps");
    assertThat(Cli.run("events", run, "--patch", 0).succeeded())
        .contains("intervention")
        .doesNotContain("departure");
    assertThat(Cli.run("events", run, "--patch", 1).err()).contains("2526b9e), which did not fit");
    assertThat(Cli.run("events", copy("split"), "--patch", 1, "--format", "csv").succeeded())
        .isEqualTo(Cli.read(FIXTURES.resolve("split-patch-1.csv")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"split", "sde", "season"})
  void aRunWithOtherStepsGoesOnFromItsCounts(String name) throws IOException {
    assertGoesOnFromItsCounts(copy(name));
  }

  /** A moment later the totals are still the stored ones, and then they change. */
  static void assertGoesOnFromItsCounts(Path run) {
    String stored = Cli.read(run.resolve("totals.csv"));
    String[] end = stored.strip().replaceAll("(?s).*\n", "").split(",");
    double until = Double.parseDouble(end[1]);
    Cli.run("resume", run, "--until", until + 1e-9).succeeded();
    String[] soon =
        Cli.read(run.resolve("totals.csv")).strip().replaceAll("(?s).*\n", "").split(",");
    for (int i = 2; i < end.length; i++) {
      assertThat(Double.parseDouble(soon[i]))
          .isCloseTo(Double.parseDouble(end[i]), withinPercentage(3));
    }
    Cli.run("resume", run, "--until", until + 2).succeeded();
    assertThat(Cli.read(run.resolve("totals.csv")))
        .startsWith(stored.substring(0, stored.strip().lastIndexOf('\n')))
        .hasSizeGreaterThan(stored.length());
    assertThat(Cli.run("events", run, "--patch", 1, "--replay").code()).isEqualTo(2);
    assertThat(Cli.read(run.resolve("run.json"))).contains("did not fit its steps");
  }

  @ParameterizedTest
  @ValueSource(strings = {"old-reading", "nodes"})
  void aRunKeepsTheNodesThatItHad(String name) throws IOException {
    Path run = copy(name);
    assertThat(Cli.run("report", run).err()).contains("made other patches");
    assertThat(Cli.read(run.resolve("report.html")))
        .contains("\"2.0\",\"2\"")
        .doesNotContain("Could not show t");
    assertThat(Cli.run("resume", run, "--until", 9).err())
        .contains("cannot be continued", "2526b9e");
  }

  /** That release took the fifth hour for 0.20833333333333331 days. */
  @Test
  void aRunWithRoundedTimesIsComputedAgain() throws IOException {
    Path run = copy("hours");
    Cli.run("resume", run, "--until", "12 hours").succeeded();
    assertThat(run.resolve("totals.csv"))
        .hasSameBinaryContentAs(
            Cli.simulate(dir, Cli.read(run.resolve("scenario.conf"))).resolve("totals.csv"));
    assertThat(Cli.table(run, "totals").get(5).number("time")).isEqualTo(5 / 24.0);
  }

  @ParameterizedTest
  @CsvSource({"until = 3, until = 4", "seed = 1, seed = 2"})
  void anEditedScenarioIsRefused(String from, String to) throws IOException {
    Path run = copy("season");
    Files.writeString(
        run.resolve("scenario.conf"), Cli.read(run.resolve("scenario.conf")).replace(from, to));
    assertThat(Cli.run("report", run).err()).contains("has changed");
  }

  @Test
  void overwriteKnowsItsFiles() throws IOException {
    Path run = copy("season");
    Files.writeString(run.resolve("summary.csv"), "mine");
    Cli.run(
            "run",
            run.resolve("scenario.conf"),
            "--out",
            run,
            "--overwrite",
            "--set",
            "output.events=[]")
        .succeeded();
    assertThat(run.resolve("events.log")).doesNotExist();
    assertThat(run.resolve("summary.csv")).hasContent("mine");
  }

  @Test
  void anInputAmongTheUsersFilesIsTheUsers() throws IOException {
    Path run = copy("exact");
    Cli.run(
            "run",
            Cli.write(run, "species = [N], reactions = [], run.until = 1"),
            "--out",
            run,
            "--overwrite")
        .succeeded();
    assertThat(run.resolve("edges.csv")).exists();
  }
}
