package dev.patchwork.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.patchwork.Cli;
import dev.patchwork.PatchEvent;
import dev.patchwork.Results;
import dev.patchwork.Simulation;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.PartMerge;
import dev.patchwork.run.Resumption;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.study.Trials;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A run on in-memory file systems with the names of Windows and macOS, beside one on this disk. */
@ParameterizedClass
@ValueSource(strings = {"Windows", "macOS"})
class OtherSystemsTest {
  private final boolean windows;
  private final FileSystem system;
  private final Path here;
  private Path scenario;
  @TempDir Path disk;

  OtherSystemsTest(String name) {
    windows = name.equals("Windows");
    system = Jimfs.newFileSystem(windows ? Configuration.windows() : Configuration.osX());
    here = system.getPath("");
  }

  @BeforeEach
  void writeInputs() throws IOException {
    scenario = study(here.resolve("Zoë's study (1)"));
  }

  @AfterEach
  void close() throws IOException {
    system.close();
  }

  private static Path study(Path folder) throws IOException {
    Path parts = Files.createDirectories(folder.resolve("parts"));
    Files.writeString(folder.resolve("rain.csv"), "time,rain\r\n0,1\r\n9,2\r\n");
    Files.writeString(
        parts.resolve("model.conf"),
        """
        species = [N], initial.N = 3, series.rain.file = "../rain.csv"
        reactions = [{ equation = "0 -> N", rate = rain }, { equation = "N -> 0", rate = 1 }]
        """);
    return Files.writeString(
        folder.resolve("main.conf"),
        """
        include "parts/model.conf"
        space { lattice = points, table = "example:meadows.csv" }
        space.columns { patch = site, x = east_km, y = north_km }
        run { until = 2, every = 1, seed = 1, replicates = 4 }
        output.events = [0]
        """
            .replace("\n", "\r\n"));
  }

  private Results onDisk(String... overrides) throws IOException {
    return Simulation.load(study(disk), overrides).run(disk.resolve("run"));
  }

  private static void assertSameTables(Path folder, Results expected) throws IOException {
    for (String name : List.of(RunFolder.TOTALS, RunFolder.SUMMARY, RunFolder.EVENTS)) {
      assertThat(Files.readAllBytes(folder.resolve(name)))
          .isNotEmpty()
          .isEqualTo(Files.readAllBytes(expected.folder().resolve(name)));
    }
  }

  private static List<Double> eventTimes(Results results, int patch) {
    try (Stream<PatchEvent> events = results.events(patch)) {
      return events.map(PatchEvent::time).toList();
    }
  }

  @Test
  void aRunHasTheSameTablesEventsAndAWholeReport() throws IOException {
    Results results = Simulation.load(scenario).run(here.resolve("runs/first"));
    Results expected = onDisk();
    assertSameTables(results.folder(), expected);
    for (int recordedThenReplayed : List.of(0, 1)) {
      assertThat(eventTimes(results, recordedThenReplayed))
          .isNotEmpty()
          .isEqualTo(eventTimes(expected, recordedThenReplayed));
    }
    assertThat(Files.readString(results.folder().resolve(RunFolder.REPORT)))
        .contains("</html>")
        .doesNotContainPattern("Could not show [a-z]");
  }

  @Test
  void aRunIsResumedAndExtended() throws IOException {
    Path out = here.resolve("run").toAbsolutePath();
    // With more threads, so short a run may be over before it is cancelled.
    assertThat(
            Simulation.load(scenario, "engine.threads=1")
                .run(out, Cli.cancellingAfter(0))
                .isComplete())
        .isFalse();
    assertThat(Simulation.resume(out).isComplete()).isTrue();
    extend(out, 3);
    assertSameTables(out, onDisk("run.until=3"));
    assertThat(Files.exists(out.resolve(".extension"))).isFalse();
  }

  /** One replicate goes on from its checkpoint, and loses the rows of its earlier end. */
  @Test
  void aSingleReplicateIsExtended() throws IOException {
    Path out = here.resolve("run");
    Simulation.load(scenario, "run.replicates=1", "run.until=1.5").run(out);
    extend(out, 3);
    Path expected = onDisk("run.replicates=1", "run.until=3").folder();
    assertThat(Files.readString(out.resolve(RunFolder.TOTALS)))
        .isEqualTo(Files.readString(expected.resolve(RunFolder.TOTALS)));
  }

  private static void extend(Path out, int until) {
    RunFolder folder = RunFolder.open(out);
    Trials longer = Resumption.trials(StoredRun.of(folder), OptionalDouble.of(until), List.of());
    Resumption.resume(longer, folder, CoordinatorPoolFactory::local, RunMonitor.SILENT);
  }

  @Test
  void partsAreMergedButNotIntoOneOfThem() throws IOException {
    List<Path> folders =
        Stream.of("1/2", "2/2")
            .map(
                part ->
                    Simulation.load(scenario, "run.part=" + part)
                        .run(RunFolder.numbered(here.resolve("parts"), "part").path())
                        .folder())
            .toList();
    PartMerge parts = PartMerge.of(folders);
    assertThatThrownBy(() -> parts.requireApart(here.resolve("PARTS/Part-2/all")))
        .hasMessageContaining("would write into part 2");
    Experiment.merge(parts, RunFolder.at(here.resolve("all"), false), RunMonitor.SILENT);
    assertSameTables(here.resolve("all"), onDisk());
  }

  @Test
  void aSettingNamesAFileAsTheSystemSpellsIt() throws IOException {
    Path file = Files.createDirectory(here.resolve("temp")).resolve("new.csv");
    Files.writeString(file, "time,rain\n0,5\n9,5\n");
    for (Path spelt : List.of(file, file.toAbsolutePath(), here.resolve("TEMP/New.csv"))) {
      assertThat(
              ScenarioLoader.load(scenario, List.of("series.rain.file=" + spelt)).source().files())
          .containsEntry("series-1.csv", Files.readAllBytes(file));
    }
  }

  @Test
  void anIncludeOfItselfIsFoundInAnyCase() throws IOException {
    Path loop = Files.writeString(here.resolve("loop.conf"), "include \"LOOP.conf\"");
    assertThatThrownBy(() -> Simulation.load(loop)).hasMessageContaining("includes itself");
  }

  @Test
  void aUsersFileIsNotOverwrittenUnderAnotherCase() throws IOException {
    RunFolder folder = RunFolder.at(here.resolve("mine"), true);
    Path own = Files.writeString(folder.file("Totals.CSV"), "field counts");
    Trials trials = new Trials(ScenarioLoader.load(scenario, List.of()));
    assertThatThrownBy(
            () -> Experiment.run(trials, folder, CoordinatorPoolFactory::local, RunMonitor.SILENT))
        .hasMessageContaining("Patchwork did not write");
    assertThat(Files.readString(own)).isEqualTo("field counts");
  }

  @Test
  void aFolderIsLockedUnderEverySpelling() {
    RunFolder folder = RunFolder.at(here.resolve("run"), false);
    RunFolder same = new RunFolder(here.resolve("RUN"));
    assertThatThrownBy(
            () -> FolderLock.holding(folder, first -> FolderLock.holding(same, second -> second)))
        .hasMessageContaining("is locked");
  }

  @Test
  void aFolderWithOnlyALockIsEmpty() throws IOException {
    Path out = Files.createDirectory(here.resolve("run"));
    Files.createFile(out.resolve("lock"));
    assertThat(Simulation.load(scenario).run(out).isComplete()).isTrue();
    assertThatThrownBy(() -> Simulation.load(scenario).run(out)).hasMessageContaining("not empty");
  }

  /** The in-memory system lets an open file be replaced, so a full folder stands in for one. */
  @Test
  void windowsWaitsForAFileThatIsInUse() throws IOException {
    Assumptions.assumeTrue(windows);
    Path file = Files.createDirectory(here.resolve("run.json"));
    Path obstacle = Files.createFile(file.resolve("obstacle"));
    assertThatThrownBy(() -> DurableFiles.replace(file, "new"))
        .hasMessageContaining("close any program that has it open");
    CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS)
        .execute(() -> DurableFiles.delete(obstacle));
    DurableFiles.replace(file, "new");
    assertThat(Files.readString(file)).isEqualTo("new");
  }
}
