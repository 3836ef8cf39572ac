package dev.patchwork.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run folder of format 2. Every later release must open it, whole. */
class FormatTwoTest {
  private static final Path FIXTURES = Path.of("src/test/resources/format-2");

  @TempDir Path dir;

  @Test
  void itIsReadReplayedAndExtendedWithItsWarnings() throws IOException {
    Path run = FormatOneTest.copy(FIXTURES, "split", dir);
    assertThat(Results.open(run).warnings()).anyMatch(text -> text.contains("during the run"));
    assertThat(Cli.run("report", run).err()).isEmpty();
    String events = Cli.read(FIXTURES.resolve("split-patch-1.csv"));
    assertThat(Cli.run("events", run, "--patch", 1, "--format", "csv").succeeded())
        .isEqualTo(events);
    assertThat(Cli.run("events", run, "--patch", 1, "--format", "csv", "--replay").succeeded())
        .isEqualTo(events);
    Cli.run(
            "run",
            run.resolve("scenario.conf"),
            "--set",
            "run.until=6",
            "--out",
            dir.resolve("longer"))
        .succeeded();
    Cli.run("resume", run, "--until", 6).succeeded();
    assertThat(run.resolve("totals.csv")).hasSameBinaryContentAs(dir.resolve("longer/totals.csv"));
    assertThat(Results.open(run).warnings())
        .isEqualTo(Results.open(dir.resolve("longer")).warnings());
  }
}
