package dev.patchwork.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run folder of format 2. Every later release must open it, whole. */
class FormatTwoTest {
  private static final Path FIXTURES = Path.of("src/test/resources/format-2");

  @TempDir Path dir;

  @Test
  void itKeepsItsWarnings() throws IOException {
    assertThat(Results.open(FormatOneTest.copy(FIXTURES, "split", dir)).warnings())
        .anyMatch(text -> text.contains("during the run"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"split", "leap"})
  void aRunWithOtherStepsOpensAndGoesOnButIsNotReplayed(String name) throws IOException {
    Path run = FormatOneTest.copy(FIXTURES, name, dir);
    assertThat(Cli.run("report", run).err()).contains("did not fit its steps");
    if (name.equals("split")) {
      assertThat(Cli.run("events", run, "--patch", 1, "--format", "csv").succeeded())
          .isEqualTo(Cli.read(FIXTURES.resolve("split-patch-1.csv")));
    }
    assertThat(Cli.run("events", run, "--patch", 1, "--replay").err())
        .contains("did not fit its steps", "47bf299");
    FormatOneTest.assertGoesOnFromItsCounts(run);
  }

  /**
   * Neighbours, time and the environment; repeats of a rare event; and replicates that finished
   * ahead of their turn.
   */
  @ParameterizedTest
  @CsvSource({"linked, 5", "rare,", "ahead,"})
  void everyKindOfCheckpointGoesOnAsAnUnbrokenRunDoes(String name, Integer until)
      throws IOException {
    Path run = FormatOneTest.copy(FIXTURES, name, dir);
    Path unbroken =
        Cli.simulate(
            dir,
            Cli.read(run.resolve("scenario.conf")),
            "run.until=" + (until == null ? name.equals("rare") ? "null" : "1" : until));
    assertThat(Results.open(run).isComplete()).isEqualTo(until != null);
    (until == null
            ? Cli.run("resume", run, "--no-report")
            : Cli.run("resume", run, "--no-report", "--until", until))
        .succeeded();
    assertSameTables(run, unbroken);
  }

  @Test
  void partsMergeIntoTheWholeRun() throws IOException {
    Path first = FormatOneTest.copy(FIXTURES, "part-1", dir);
    Cli.run(
            "merge",
            first,
            FormatOneTest.copy(FIXTURES, "part-2", dir),
            "--no-report",
            "--out",
            dir.resolve("merged"))
        .succeeded();
    assertSameTables(
        dir.resolve("merged"),
        Cli.simulate(dir, Cli.read(first.resolve("scenario.conf")), "run.part=null"));
  }

  private static void assertSameTables(Path run, Path expected) {
    assertThat(new RunFolder(expected).info().tables().keySet())
        .isNotEmpty()
        .allSatisfy(
            table ->
                assertThat(run.resolve(table)).hasSameBinaryContentAs(expected.resolve(table)));
  }
}
