package dev.patchwork.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import dev.patchwork.run.stored.StoredRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run folder opens without its scenario's help, and whatever today's reader makes of that. */
class StoredRunsTest {
  private static final Path FIXTURES = Path.of("src/test/resources");

  @TempDir Path dir;

  private Path copy(int format, String name) throws IOException {
    return FormatOneTest.copy(FIXTURES.resolve("format-" + format), name, dir);
  }

  private static String expected(int format, String file) {
    return Cli.read(FIXTURES.resolve("format-" + format).resolve(file));
  }

  private static Map<Path, String> contents(Path run) throws IOException {
    try (Stream<Path> files = Files.walk(run)) {
      return files.filter(Files::isRegularFile).collect(Collectors.toMap(file -> file, Cli::read));
    }
  }

  private String report(Path run) {
    Path page = dir.resolve("page.html");
    Cli.run("report", run, "--out", page).succeeded();
    String text = Cli.read(page);
    assertThat(text).contains("id=\"problems\" class=\"warning\" role=\"alert\"></p>");
    return text;
  }

  /** The expected events were printed by the release itself. */
  @ParameterizedTest
  @CsvSource({"1, doubted", "2, doubted", "2, reread", "1, nodes", "3, dated"})
  void readingGivesTheRecordedEventsAndChangesNoFile(int format, String name) throws IOException {
    Path run = copy(format, name);
    Map<Path, String> before = contents(run);
    assertThat(
            Cli.run("events", run, "--patch", name.equals("nodes") ? "2.0" : "1", "--format", "csv")
                .succeeded())
        .isEqualTo(expected(format, name + "-patch-1.csv"));
    assertThat(report(run)).contains("\"movie\":", "\"logs\":", "\"courses\":");
    assertThat(Cli.table(run, "totals")).hasSizeGreaterThan(2);
    assertThat(contents(run)).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aScenarioThatIsNowRefusedButMeansTheSameIsReplayedAndGoesOn(int format) throws IOException {
    Path run = copy(format, "doubted");
    assertThat(Cli.run("check", run.resolve("scenario.conf")).err()).contains("write propensity");
    assertThat(Results.open(run).warnings())
        .anyMatch(text -> text.contains("is a number and no condition"));
    assertThat(Cli.run("events", run, "--patch", 1, "--format", "csv", "--replay").succeeded())
        .isEqualTo(expected(format, "doubted-patch-1.csv"));
    String totals = Cli.read(run.resolve("totals.csv"));
    Cli.run("resume", run, "--until", 5).succeeded();
    assertThat(Cli.read(run.resolve("totals.csv"))).startsWith(totals).isNotEqualTo(totals);
    assertThat(new RunFolder(run).info().format()).isEqualTo(RunInfo.FORMAT);
    assertThat(Results.open(run).warnings())
        .filteredOn(text -> text.contains("write propensity"))
        .hasSize(1);
  }

  /** Each has files that are read otherwise today, and two or three patches. */
  @ParameterizedTest
  @CsvSource({
    "twice, listed both ways",
    "float-gaps, raster.asc",
    "unmarked, series-1.csv",
    "market, other patches"
  })
  void aRunWhoseFilesMeanSomethingElseOpensButDoesNotGoOn(String name, String cause)
      throws IOException {
    Path run = copy(2, name);
    assertThat(
            Cli.run("events", run, "--patch", name.equals("market") ? 2 : 1, "--format", "csv")
                .succeeded())
        .isEqualTo(expected(2, name + "-patch-1.csv"));
    assertThat(report(run)).contains("\"movie\":", cause);
    assertThat(Cli.run("resume", run, "--until", 3).err()).contains("47bf299", cause);
  }

  @Test
  void aRunWhoseFilesAreNowRefusedGoesOn() throws IOException {
    Path run = copy(2, "gaps");
    assertThat(Results.open(run).warnings()).anyMatch(text -> text.contains("has no rows"));
    Cli.run("resume", run, "--until", 3).succeeded();
    assertThat(Cli.read(run.resolve("totals.csv"))).isEqualTo(expected(2, "gaps-totals.csv"));
  }

  @Test
  void aScenarioThatMeansSomethingElseNamesItsRelease() throws IOException {
    Path run = copy(2, "reread");
    assertThat(report(run)).contains("as (T + 1) week");
    String totals = Cli.read(run.resolve("totals.csv"));
    for (Cli cli :
        List.of(Cli.run("events", run, "--patch", 0), Cli.run("resume", run, "--until", 30))) {
      assertThat(cli.code()).isEqualTo(2);
      assertThat(cli.err()).contains("47bf299", "T + 1 week");
    }
    assertThat(Cli.read(run.resolve("totals.csv"))).isEqualTo(totals);
  }

  @ParameterizedTest
  @CsvSource({"1, false", "2, false", "1, true", "2, true"})
  void aKilledRunGoesOnAsItsReleaseWouldEvenIfItsMigrationWasKilledToo(int format, boolean halfway)
      throws IOException {
    Path run = copy(format, "killed");
    report(run);
    if (halfway) {
      // All that a migration writes ahead of run.json, and a file that it had only begun.
      StoredRun stored = StoredRun.open(run);
      stored.checkpoints().rewrite(checkpoint -> checkpoint);
      stored.folder().write(stored.outline());
      Files.writeString(run.resolve(".run.json.part"), "{");
      assertThat(Cli.table(run, "totals")).isNotEmpty();
    }
    Cli.run("resume", run, "--no-report").succeeded();
    assertThat(Cli.read(run.resolve("totals.csv")))
        .isEqualTo(expected(format, "killed-totals.csv"));
    assertThat(Cli.run("events", run, "--patch", 1, "--format", "csv").succeeded())
        .isEqualTo(expected(format, "killed-patch-1.csv"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aKilledRunThatCannotBeReplayedGivesTheEventsUpToItsCheckpoint(int format)
      throws IOException {
    Path run = copy(format, "killed-harvest");
    String events = Cli.run("events", run, "--patch", 1, "--format", "csv").succeeded();
    assertThat(events.lines()).hasSizeGreaterThan(5);
    assertThat(expected(format, "killed-harvest-patch-1.csv")).startsWith(events);
    assertThat(report(run)).contains("did not fire a when that holds at the start");
    assertThat(Cli.run("resume", run).code()).isEqualTo(2);
  }

  @Test
  void partsThatCannotBeComputedAgainMergeIntoARunThatStandsAlone() throws IOException {
    Path merged = dir.resolve("merged");
    Cli.run("merge", copy(2, "burst-part-1"), copy(2, "burst-part-2"), "--out", merged).succeeded();
    Path whole = copy(2, "burst");
    for (String table : new RunFolder(whole).info().tables().keySet()) {
      // The summary is computed anew, and has gained a last column.
      assertThat(
              Cli.read(merged.resolve(table))
                  .replaceAll(table.equals("summary.csv") ? "(?m),[^,\n]*$" : "^$", ""))
          .isEqualTo(Cli.read(whole.resolve(table)));
    }
    for (Path run : List.of(merged, whole)) {
      assertThat(
              Cli.run("events", run, "--patch", 0, "--replicate", 3, "--format", "csv").succeeded())
          .isEqualTo(expected(2, "burst-replicate-3.csv"));
      assertThat(Cli.run("events", run, "--patch", 0, "--replay").err()).contains("47bf299");
    }
  }

  @Test
  void oldAndNewPartsOfAnotherMeaningDoNotMerge() throws IOException {
    Path old = copy(2, "burst-part-1");
    Path fresh = dir.resolve("fresh");
    Cli.run("run", old.resolve("scenario.conf"), "--part", "2/2", "--out", fresh).succeeded();
    assertThat(Cli.run("merge", old, fresh, "--out", dir.resolve("merged")).err())
        .contains("version of Patchwork");
  }

  /** As a later release would find it, whose reader refuses the scenario. */
  @Test
  void thePresentFormatNeedsNoScenario() throws IOException {
    Path run = copy(3, "dated");
    Files.writeString(run.resolve("scenario.conf"), "no scenario");
    String info = Cli.read(run.resolve("run.json"));
    Files.writeString(
        run.resolve("run.json"),
        info.replaceFirst(
            "(\"scenario.conf\" : )\\d+",
            "$1" + Integer.toUnsignedLong(DurableFiles.checksum(run.resolve("scenario.conf")))));
    assertThat(
            Cli.run("events", run, "--patch", 1, "--format", "csv", "--from", "2020-03-01")
                .succeeded())
        .isEqualTo(expected(3, "dated-patch-1.csv"));
    Cli.run("report", run).succeeded();
    assertThat(Cli.read(run.resolve("report.html")))
        .contains(
            "Could not show the model",
            "\"movie\":",
            "\"logs\":",
            "\"shape\":\"points\"",
            "\"areas\":");
  }

  @Test
  void thePresentFormatGoesOnAsAnUnbrokenRunDoes() throws IOException {
    Path run = copy(3, "dated");
    Path longer = dir.resolve("longer");
    Cli.run("run", run.resolve("scenario.conf"), "--set", "run.until=9", "--out", longer)
        .succeeded();
    Cli.run("resume", run, "--until", "2020-03-10").succeeded();
    assertThat(run.resolve("totals.csv")).hasSameBinaryContentAs(longer.resolve("totals.csv"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{", "[]", "{}", "null", "{\"sampler\": 1}"})
  void aDamagedOutlineIsNamed(String text) throws IOException {
    Path run = copy(3, "dated");
    Files.writeString(run.resolve("outline.json"), text);
    Cli report = Cli.run("report", run);
    assertThat(report.code()).isEqualTo(2);
    assertThat(report.err()).contains("outline.json is damaged");
    assertThat(Cli.table(run, "totals")).isNotEmpty();
  }

  @Test
  void aFileOfTheUsersIsNotTakenForTheOutline() throws IOException {
    Path run = copy(2, "killed");
    Files.writeString(run.resolve("outline.json"), "{\"mine\": 1}");
    assertThat(Cli.run("resume", run).err()).contains("outline.json is in the way");
    assertThat(run.resolve("outline.json")).hasContent("{\"mine\": 1}");
  }
}
