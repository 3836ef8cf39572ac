package dev.patchwork.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Cli;
import dev.patchwork.Layered;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.Resumption;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.study.Trials;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing of the user's is lost, and no folder is believed that has been tampered with. */
@Timeout(60)
class FolderSafetyTest {
  private static final String GROWTH =
      """
      species = [X], parameters { b = 1, until = 3 }, initial.X = 5
      reactions = [{ equation = "X -> 2 X", rate = b }]
      run { until = 2, every = 1, replicates = 20, seed = 1, max-count = 100000 }
      """;
  private static final String GRAPH = GROWTH + "space { lattice = graph, edges = edges.csv }";

  @TempDir Path dir;

  private static Map<String, String> contents(Path folder) {
    return DurableFiles.names(folder).stream()
        .filter(name -> Files.isRegularFile(folder.resolve(name)))
        .collect(Collectors.toMap(name -> name, name -> Cli.read(folder.resolve(name))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"scenario.conf", "summary.csv", "patches.csv", "run.json", "report.html"})
  void overwriteRefusesAFileOfTheUsersOwn(String name) throws IOException {
    Path scenario = Cli.write(dir, GROWTH);
    Files.writeString(dir.resolve(name), "mine");
    Map<String, String> before = contents(dir);
    Cli cli = Cli.run("run", scenario, "--out", dir, "--overwrite");
    assertThat(cli.code()).isEqualTo(2);
    assertThat(cli.err()).contains(name, "Patchwork did not write");
    assertThat(contents(dir)).isEqualTo(before);
  }

  @Test
  void overwriteReplacesItsOwnFilesAndLeavesTheRest() throws IOException {
    Files.writeString(dir.resolve("edges.csv"), "from,to\na,b\n");
    Files.writeString(dir.resolve("outcomes.csv"), "mine");
    Cli.run("run", Cli.write(dir, GRAPH), "--out", dir, "--overwrite").succeeded();
    Cli.run("resume", dir, "--until", 3).succeeded();
    Cli.run("run", Cli.write(dir, GROWTH), "--out", dir, "--overwrite", "--set", "run.replicates=1")
        .succeeded();
    assertThat(contents(dir))
        .containsEntry("edges.csv", "from,to\na,b\n")
        .containsEntry("outcomes.csv", "mine")
        .doesNotContainKeys("summary.csv", "patch-names.csv");
    Cli.run("run", dir.resolve("scenario.conf"), "--out", dir, "--overwrite").succeeded();
  }

  @ParameterizedTest
  @CsvSource({
    "scenario.conf, b = 1, b = 2",
    "scenario.conf, until = 3, until = 4",
    "scenario.conf, until = 2, until = 5",
    "edges.csv, a, c"
  })
  void anEditedInputIsRefusedByEveryCommand(String name, String from, String to)
      throws IOException {
    Files.writeString(dir.resolve("edges.csv"), "from,to\na,b\n");
    Path run = dir.resolve("run");
    Cli.attempt(dir, run, GRAPH).succeeded();
    Files.writeString(run.resolve(name), Cli.read(run.resolve(name)).replace(from, to));
    Map<String, String> before = contents(run);
    for (Cli cli :
        List.of(
            Cli.run("report", run),
            Cli.run("resume", run),
            Cli.run("resume", run, "--until", 9),
            Cli.run("events", run, "--patch", 0))) {
      assertThat(cli.code()).isEqualTo(2);
      assertThat(cli.err()).contains(name + " has changed");
    }
    assertThat(contents(run)).isEqualTo(before);
  }

  @Test
  void aReportSaysThatATableWasEdited() throws IOException {
    Path run = Cli.simulate(dir, GROWTH);
    assertThat(Cli.run("report", run).err()).isEmpty();
    Files.writeString(
        run.resolve("totals.csv"), Cli.read(run.resolve("totals.csv")).replace("0,0,5", "0,0,6"));
    assertThat(Cli.run("report", run).err()).contains("totals.csv has changed");
    assertThat(Cli.read(run.resolve("report.html"))).contains("totals.csv has changed");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20})
  void aFailedExtensionLeavesTheOldResultsWhole(int replicates) {
    Path run = dir.resolve("run");
    Cli.attempt(dir, run, GROWTH, "run.replicates=" + replicates).succeeded();
    Map<String, String> before = contents(run);
    Cli failed = Cli.run("resume", run, "--until", 20);
    assertThat(failed.code()).isEqualTo(1);
    assertThat(failed.err()).contains("max-count", "as they were");
    Cli.run("resume", run, "--until", 2).succeeded();
    Cli.run("resume", run).succeeded();
    assertThat(contents(run)).isEqualTo(before);
    Cli.run("resume", run, "--until", 3).succeeded();
    assertSameTables(run, Cli.simulate(dir, GROWTH, "run.replicates=" + replicates, "run.until=3"));
  }

  @Test
  void anInterruptedExtensionLeavesThemTooAndGoesOn() {
    Path run = Cli.simulate(dir, GROWTH, "run.replicates=2000");
    Map<String, String> before = contents(run);
    RunFolder folder = RunFolder.open(run);
    RunMonitor interrupting =
        new RunMonitor() {
          @Override
          public boolean interrupted() {
            return true;
          }
        };
    assertThat(
            Resumption.resume(
                    Resumption.trials(StoredRun.of(folder), OptionalDouble.of(3), List.of()),
                    folder,
                    CoordinatorPoolFactory::local,
                    interrupting)
                .status())
        .isEqualTo(RunInfo.Status.INTERRUPTED);
    assertThat(contents(run)).isEqualTo(before);
    Cli.run("resume", run).succeeded();
    assertSameTables(run, Cli.simulate(dir, GROWTH, "run.replicates=2000", "run.until=3"));
  }

  @Test
  void anExtensionThatWasHalfMovedIsFinishedByWhoeverOpensTheFolder() throws IOException {
    Path run = Cli.simulate(dir, GROWTH);
    Path staged = Files.move(Cli.simulate(dir, GROWTH, "run.until=3"), run.resolve(".extension"));
    Files.createFile(staged.resolve(StagedExtension.MARKER));
    DurableFiles.move(staged.resolve("totals.csv"), run.resolve("totals.csv"));
    RunFolder.open(run);
    assertSameTables(run, Cli.simulate(dir, GROWTH, "run.until=3"));
    assertThat(RunFolder.open(run).checkpoints().latest().orElseThrow().until()).isEqualTo(3);
  }

  private static void assertSameTables(Path run, Path expected) {
    Map<String, String> files = contents(expected);
    files.remove("run.json");
    assertThat(contents(run)).containsAllEntriesOf(files);
    assertThat(run.resolve(".extension")).doesNotExist();
  }

  @Test
  void aRunStopsWhenItsFolderIsReplaced() {
    Path path = dir.resolve("run");
    Trials endless =
        new Trials(
            Layered.load(
                "test", new ScenarioSource(GROWTH, Map.of()), List.of("run.replicates=1e9")));
    Map<String, String> second = new HashMap<>();
    RunMonitor replacing =
        new RunMonitor() {
          @Override
          public void progress(Progress progress) {
            if (second.isEmpty()) {
              DurableFiles.move(path, dir.resolve("deleted"));
              DurableFiles.move(Cli.simulate(dir.resolve("other"), GROWTH), path);
              second.putAll(contents(path));
            }
          }
        };
    assertThatThrownBy(
            () ->
                Experiment.run(
                    endless, RunFolder.at(path, false), CoordinatorPoolFactory::local, replacing))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("deleted, moved or replaced");
    assertThat(contents(path)).isEqualTo(second);
  }

  @Test
  void aFileSystemWithoutLocksGivesAWarning() {
    FolderLock.Locker none =
        channel -> {
          throw new IOException("No locks available");
        };
    assertThat(FolderLock.holding(new RunFolder(dir), none, FolderLock::warning))
        .get()
        .asString()
        .contains("has no locks");
    assertThat(FolderLock.holding(new RunFolder(dir), FolderLock::warning)).isEmpty();
  }

  /** The file is a hole but for its ends, so it takes no room. */
  @Test
  @Tag("slow")
  void aCheckedFileMayBeLongerThanAnArray() throws IOException {
    long zeros = 1L << 31;
    byte[] head = ByteBuffer.allocate(12).putLong(7).putInt(1).array();
    CRC32C crc = new CRC32C();
    crc.update(head);
    byte[] block = new byte[1 << 16];
    for (long done = 0; done < zeros; done += block.length) {
      crc.update(block);
    }
    crc.update(42);
    try (RandomAccessFile file = new RandomAccessFile(dir.resolve("long").toFile(), "rw")) {
      file.write(head);
      file.seek(head.length + zeros);
      file.write(42);
      file.writeInt((int) crc.getValue());
    }
    int last =
        new CheckedFile(7, 1, "")
            .read(
                dir.resolve("long"),
                (in, format) -> {
                  in.skipNBytes(zeros);
                  return in.read();
                });
    assertThat(last).isEqualTo(42);
  }

  @ParameterizedTest
  @ValueSource(strings = {"scenario.conf", "summary.csv"})
  void overwriteKeepsWhatTheUserHasEdited(String name) throws IOException {
    Path run = Cli.simulate(dir, GROWTH);
    Files.writeString(run.resolve(name), "# mine\n" + Cli.read(run.resolve(name)));
    Map<String, String> before = contents(run);
    assertThat(Cli.run("run", Cli.write(dir, GROWTH), "--out", run, "--overwrite").err())
        .contains(name);
    assertThat(contents(run)).isEqualTo(before);
    assertThat(Cli.run("run", run.resolve("scenario.conf"), "--out", run, "--overwrite").code())
        .isEqualTo(name.equals("scenario.conf") ? 0 : 2);
  }

  @Test
  void aFolderOfTheUsersIsNotTakenForAnExtension() throws IOException {
    Path run = Cli.simulate(dir, GROWTH);
    Path mine = Files.createFile(Files.createDirectory(run.resolve(".extension")).resolve("mine"));
    assertThat(Cli.run("resume", run, "--until", 3).err()).contains("in the way");
    assertThat(mine).exists();
  }
}
