package dev.patchwork.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final String DECAY =
      """
      species = [X], parameters.k = 0.5, initial.X = 100, run { until = 2.5, every = 0.5 }
      reactions = [{ name = decay, equation = "2 X -> 0", rate = k }]
      """;

  @TempDir Path dir;

  @Test
  void theStoredScenarioReproducesARunWithAFreshSeedInAnyLocale() {
    Path first = dir.resolve("first");
    String out = Cli.attempt(dir, first, DECAY, "parameters.k=0.01").succeeded();
    assertThat(out).contains("seed " + Results.open(first).seed());
    Locale locale = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR-u-nu-arab"));
    try {
      Cli.run("run", first.resolve("scenario.conf"), "--out", dir.resolve("second")).succeeded();
    } finally {
      Locale.setDefault(locale);
    }
    assertThat(dir.resolve("second/totals.csv"))
        .hasSameBinaryContentAs(first.resolve("totals.csv"));
  }

  @Test
  void aFolderThatIsNotEmptyNeedsOverwriteAndKeepsTheUsersFiles() throws IOException {
    Path notes =
        Files.writeString(Files.createDirectory(dir.resolve("out")).resolve("notes.txt"), "mine");
    Path file = Cli.write(dir, DECAY);
    assertThat(Cli.run("run", file, "--out", notes.getParent()).code()).isEqualTo(2);
    Cli.run("run", file, "--out", notes.getParent(), "--overwrite", "--set", "run.replicates=2")
        .succeeded();
    Cli.run("run", file, "--out", notes.getParent(), "--overwrite").succeeded();
    assertThat(notes).hasContent("mine");
    assertThat(notes.resolveSibling("summary.csv")).doesNotExist();
    Cli blocked = Cli.run("run", file, "--out", notes.resolve("below"));
    assertThat(blocked.code()).isEqualTo(1);
    assertThat(blocked.err()).contains(notes.toString());
  }

  @Test
  void checkSpellsOutRateLawsAndNeeds() {
    assertThat(Cli.run("check", Cli.write(dir, DECAY)).succeeded())
        .contains("(X - 1)", "Expected memory", "Expected output");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "rum",
        "run",
        "run missing.conf",
        "run a b",
        "events missing --patch 0",
        "resume missing",
        "report .",
        "examples quick-stat"
      })
  void badUsageExitsTwoWithoutAStackTrace(String line) {
    Cli cli = Cli.run((Object[]) (line.isEmpty() ? new String[0] : line.split(" ")));
    assertThat(cli.code()).isEqualTo(2);
    assertThat(cli.out()).isEmpty();
    assertThat(cli.err()).isNotBlank().doesNotContain("Exception");
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "check", "theory", "events", "resume", "report", "examples"})
  void helpShowsExamples(String command) {
    assertThat(Cli.run(command, "--help").succeeded())
        .containsPattern("Examples:\\s+patchwork " + command);
  }

  @Test
  @Timeout(60)
  @Tag("slow")
  void eventsStopsQuietlyWhenItsReaderDoes() throws Exception {
    Path run = Cli.simulate(dir, DECAY, "initial.X=1000000", "output.events=all");
    Process process = Cli.process(List.of(), "events", run, "--patch", 0).start();
    assertThat(process.getInputStream().readNBytes(4)).asString().isEqualTo("time");
    process.getInputStream().close();
    assertThat(process.waitFor()).isZero();
    assertThat(process.getErrorStream()).isEmpty();
  }
}
