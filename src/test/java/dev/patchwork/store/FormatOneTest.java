package dev.patchwork.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Run folders that the first release wrote. Every release must open them, whole. */
class FormatOneTest {
  private static final Path FIXTURES = Path.of("src/test/resources/format-1");

  @TempDir Path dir;

  private Path copy(String name) throws IOException {
    try (Stream<Path> files = Files.walk(FIXTURES.resolve(name))) {
      for (Path file : files.toList()) {
        Files.copy(file, dir.resolve(FIXTURES.relativize(file)));
      }
    }
    return dir.resolve(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "lottery"})
  void eventsAreReadAndReplayed(String name) throws IOException {
    Path run = copy(name);
    String expected = Cli.read(FIXTURES.resolve(name + "-patch-1.csv"));
    assertThat(Cli.run("events", run, "--patch", 1, "--format", "csv").succeeded())
        .isEqualTo(expected);
    assertThat(Cli.run("events", run, "--patch", 1, "--format", "csv", "--replay").succeeded())
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde", "lottery"})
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
}
