package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Statistics;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.scenario.Examples;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ResumeTest {
  private static final String GRID =
      Examples.text("quick-start")
          + """
      space.size = [6, 6], initial { X = 40, Y = 19, Q = 2 }, run { until = 100000, every = 300 }
      output { events = [3, 20], checkpoint-every = 1 ms }
      """;

  @TempDir Path dir;

  private static Map<String, String> results(Path run) {
    return Stream.of(run.toFile().list())
        .filter(name -> name.matches(".*\\.(csv|log)"))
        .collect(
            Collectors.toMap(
                name -> name,
                name ->
                    Cli.read(run.resolve(name)).length()
                        + "#"
                        + Cli.read(run.resolve(name)).hashCode()));
  }

  private static long progress(Path run) {
    return run.resolve("totals.csv").toFile().length();
  }

  /** Checkpoints follow each other without a pause, so kills also fall inside them. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "run={method=exact, until=2e6}",
        "run={until=3e5, replicates=6}, sweep.cost=[0, 0.1]"
      })
  @Tag("slow")
  void aProcessKilledAtManyMomentsResumesToTheSameBytes(String setting) throws Exception {
    Path unbroken = Cli.simulate(dir, GRID + setting, "output.checkpoint-every=100");
    Path run = dir.resolve("killed");
    Object[] command = {"run", Cli.write(dir, GRID + setting), "--out", run};
    for (int kill = 1; kill <= 5; kill++) {
      Process process =
          Cli.process(List.of(), command)
              .redirectErrorStream(true)
              .redirectOutput(dir.resolve("log").toFile())
              .start();
      while (process.isAlive() && progress(run) < kill * progress(unbroken) / 8) {
        Thread.sleep(1);
      }
      // Odd kills wait until a checkpoint is half written.
      while (kill % 2 == 1 && process.isAlive() && !writingCheckpoint(run)) {
        Thread.onSpinWait();
      }
      assertThat(process.destroyForcibly().waitFor())
          .as(Cli.read(dir.resolve("log")))
          .isEqualTo(137);
      command =
          new Object[] {"resume", run, "--set", "engine.patches-per-actor=" + 36 / (1 + kill % 3)};
    }
    assertThat(Cli.run("events", run, "--patch", 3, "--to", 3000).succeeded())
        .isEqualTo(Cli.run("events", unbroken, "--patch", 3, "--to", 3000).succeeded());
    Cli.run("resume", run).succeeded();
    assertThat(results(run)).isEqualTo(results(unbroken));
    assertThat(RunFolder.open(run).info().events())
        .isEqualTo(RunFolder.open(unbroken).info().events());
  }

  private static boolean writingCheckpoint(Path run) {
    String[] names = run.resolve("checkpoints").toFile().list();
    return names != null && Stream.of(names).anyMatch(name -> name.endsWith(".part"));
  }

  @Test
  void sigtermSavesACheckpointAndTheLockKeepsOthersOut() throws Exception {
    Path run = dir.resolve("run");
    Path file =
        Cli.write(dir, GRID + "run { until = 1e11, every = 1e5 }, output.checkpoint-every = 1000");
    Process process =
        Cli.process(List.of(), "run", file, "--out", run)
            .redirectError(dir.resolve("log").toFile())
            .start();
    try {
      while (process.isAlive() && progress(run) == 0) {
        Thread.sleep(5);
      }
      assertThat(Cli.run("resume", run).err()).contains("locked");
      assertThat(Cli.run("run", file, "--out", run, "--overwrite").err()).contains("locked");
    } finally {
      process.destroy();
    }
    assertThat(process.waitFor()).isEqualTo(130);
    assertThat(Cli.read(dir.resolve("log"))).contains("patchwork resume " + run);
    assertThat(RunFolder.open(run).info().status()).isEqualTo(RunInfo.Status.INTERRUPTED);
    assertThat(RunFolder.open(run).checkpoints().latest().orElseThrow().snapshot()).isPresent();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run.method=exact",
        "run.method=split",
        "run.replicates=3",
        "run={method=sde, window=130}, output.events=[]",
        "run.method=ode, output.events=[]",
        "outcomes=[{name=a, when=\"Y < 660\"}]",
        "outcomes=[{name=a, when=\"Y < 1\"}]"
      })
  void anExtendedRunIsTheLongerRun(String setting) {
    String scenario = GRID + "output.checkpoint-every = 100\n" + setting;
    Path run = Cli.simulate(dir, scenario, "run.until=20050");
    Cli.run("resume", run, "--until", "1e5").succeeded();
    Path longer = Cli.simulate(dir, scenario);
    Map<String, String> expected = results(longer);
    if (expected.remove("events.log") != null) {
      assertThat(Cli.run("events", run, "--patch", 20).succeeded())
          .isEqualTo(Cli.run("events", longer, "--patch", 20).succeeded());
    }
    assertThat(results(run)).containsAllEntriesOf(expected);
    assertThat(Cli.run("resume", run, "--until", 5).code()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5})
  void anExtensionDoesNotReopenAnOutcomeMetBetweenSteps(int time) {
    Path run =
        Cli.simulate(
            dir,
            """
    species = [X], initial.X = 1000, reactions = [{ equation = "0 -> X", rate = 1000 }]
    outcomes = [{ name = lost, when = "X < 1" }]
    run { method = sde, window = 1, until = 10, every = 1, seed = 1 }
    """,
            "interventions=[{ at = " + time + ", set.X = 0 }]");
    Map<String, String> before = results(run);
    Cli.run("resume", run, "--until", 20).succeeded();
    assertThat(results(run)).isEqualTo(before);
    assertThat(Statistics.last(run, "totals").number("time")).isEqualTo(time);
  }

  @ParameterizedTest
  @CsvSource({
    "checkpoints/000001.checkpoint, 99, checksum",
    "checkpoints/000001.checkpoint, -99, checksum",
    "checkpoints/000001.checkpoint, 11, newer",
    "totals.csv, 99, has changed",
    "totals.csv, -99, shorter",
    "events.log, -99, shorter",
    "scenario.conf, 20, has changed",
    "run.json, 15, newer",
    "run.json, -40, JSON"
  })
  void damageIsNamedAndNothingIsLost(String name, int at, String cause) throws IOException {
    Path run = Cli.simulate(dir, GRID, "run.until=9000", "output.checkpoint-every=100");
    byte[] bytes = Files.readAllBytes(run.resolve(name));
    bytes[Math.abs(at)] += 1;
    Files.write(run.resolve(name), Arrays.copyOf(bytes, at < 0 ? -at : bytes.length));
    Map<String, String> before = results(run);
    Cli cli = Cli.run("resume", run, "--until", 20000);
    assertThat(cli.code()).isEqualTo(2);
    assertThat(cli.err()).contains(name, cause);
    assertThat(results(run)).isEqualTo(before);
  }

  /** A limit on file size fails a write part of the way, as a full disk does. */
  @Test
  @Tag("slow")
  void aFullDiskLeavesWholeRowsAndARunThatResumes() throws Exception {
    Path run = dir.resolve("full");
    ProcessBuilder builder =
        Cli.process(List.of(), "run", Cli.write(dir, GRID), "--out", run).redirectErrorStream(true);
    builder.command().addAll(0, List.of("bash", "-c", "ulimit -f 50; exec \"$@\"", "bash"));
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).isEqualTo(1);
    assertThat(output).contains("cannot write " + run).doesNotContain("Exception");
    assertThat(Cli.read(run.resolve("patches.csv"))).matches("(?s)|.*\n");
    Cli.run("resume", run).succeeded();
    assertThat(results(run))
        .isEqualTo(results(Cli.simulate(dir, GRID, "output.checkpoint-every=100")));
  }
}
