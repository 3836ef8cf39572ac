package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import dev.patchwork.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DesignsAndPartsTest {
  private static final String MODEL =
      """
      parameters { b = 1, d = 1, n = 3 }
      species = [X], initial.X = n, space.size = [2], movement = 1
      reactions = [{ equation = "X -> 2 X", rate = b }, { equation = "X -> 0", rate = ${parameters.d} }]
      outcomes = [{ name = gone, when = "X == 0" }]
      output.events = all
      run { until = 3, every = 1, replicates = 7, seed = 1 }
      """;

  @TempDir Path dir;

  private Path design(String table) throws IOException {
    Files.writeString(dir.resolve("points.csv"), table.replace('|', '\n'));
    return Cli.write(dir, MODEL + "design = \"points.csv\"");
  }

  @Test
  void aDesignOfAllCombinationsIsTheSweep() throws IOException {
    Path run =
        Simulation.load(design("B;d;note|0,5;1;low|0,5;2;|1;1;|1;2;"), "sweep.n=[2,4]")
            .run(dir.resolve("out"))
            .folder();
    Path swept = Cli.simulate(dir, MODEL + "sweep { b = [0.5, 1], d = [1, 2], n = [2, 4] }");
    assertThat(run.resolve("totals.csv")).hasSameTextualContentAs(swept.resolve("totals.csv"));
    assertThat(
            Simulation.load(run.resolve("scenario.conf"))
                .run(dir.resolve("again"))
                .folder()
                .resolve("totals.csv"))
        .hasSameTextualContentAs(swept.resolve("totals.csv"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "b,dd|1,2 # points.csv:1: unknown column 'dd'",
        "b,d|1,2|1,NA # points.csv:3: has no value for d",
        "b,d|1,2|1,2 # points.csv:3: repeats line 2",
        "b,d # has no rows",
        "b,d|1,x # points.csv:2: d:"
      })
  void aBadDesignIsRefusedByLine(String table, String message) throws IOException {
    Path file = design(table);
    assertThatThrownBy(() -> Simulation.load(file)).hasMessageContaining(message);
  }

  private Path part(String share, String... settings) {
    return Cli.simulate(dir, MODEL + "sweep.b = [0.5, 1], run.part = \"" + share + "\"", settings);
  }

  private Cli merge(Object... parts) {
    return Cli.run(
        Stream.concat(
                Stream.of("merge", "--no-report", "--out", dir.resolve("merged")), Stream.of(parts))
            .toArray());
  }

  @Test
  void mergedPartsAreTheWholeRunAndStayAsTheyWere() {
    Path whole = Cli.simulate(dir, MODEL + "sweep.b = [0.5, 1]");
    Path first = part("1/3");
    String before = Cli.read(first.resolve("run.json"));
    assertThat(merge(part("3/3"), first, part("2/3", "engine.threads=1")).code()).isZero();
    for (String file :
        List.of(
            "scenario.conf",
            "totals.csv",
            "summary.csv",
            "outcomes.csv",
            "replicates.csv",
            "times.csv",
            "patches.csv",
            "events.log")) {
      assertThat(dir.resolve("merged").resolve(file)).hasSameBinaryContentAs(whole.resolve(file));
    }
    assertThat(Results.open(dir.resolve("merged")).warnings())
        .isNotEmpty()
        .isEqualTo(Results.open(whole).warnings());
    assertThat(dir.resolve("merged/report.html")).doesNotExist();
    assertThat(first.resolve("run.json")).hasContent(before);
  }

  @Test
  void aMissingRepeatedForeignOrDamagedPartIsNamed() throws IOException {
    Path one = part("1/3");
    Path two = part("2/3");
    Path three = part("3/3");
    Path foreign = part("2/3", "parameters.d=2");
    assertThat(merge(one, three).err()).contains("missing: part 2/3");
    assertThat(merge(one, two, two, three).err()).contains("part 2/3 is given twice");
    assertThat(merge(foreign, one, three).err())
        .contains(foreign + " is part 2/3 of another run", "scenario");
    assertThat(merge(one, part("2/3", "run.seed=2"), three).err()).contains("seed");
    assertThat(Cli.run("merge", one, two, three, "--overwrite", "--out", one).err())
        .contains("would write into part 1/3");
    assertThat(Cli.run("report", one).err()).contains("patchwork merge");
    Files.write(two.resolve("part.bin"), new byte[3]);
    assertThat(merge(one, two, three).err())
        .contains(two.resolve("part.bin") + " is missing or has changed");
    assertThat(dir.resolve("merged")).doesNotExist();
  }

  @Test
  void aCancelledPartResumes() {
    String scenario = MODEL + "output.events = null, run { replicates = 20000, part = \"2/2\" }";
    Path stopped = dir.resolve("stopped");
    assertThat(Simulation.parse(scenario).run(stopped, Cli.cancellingAfter(1)).isComplete())
        .isFalse();
    assertThat(Simulation.resume(stopped).isComplete()).isTrue();
    assertThat(merge(Cli.simulate(dir, scenario, "run.part=1/2"), stopped).code()).isZero();
    assertThat(dir.resolve("merged/replicates.csv"))
        .hasSameBinaryContentAs(
            Cli.simulate(dir, scenario, "run.part=null").resolve("replicates.csv"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "run.seed=null # needs the seed",
        "run.precision=0.1 # cannot stop by precision",
        "run.part=0/3 # K from 1 to N"
      })
  void aPartNeedsASeedAndAFixedSize(String setting, String message) {
    assertThatThrownBy(() -> Simulation.parse(MODEL + "run.part = 1/2", setting))
        .hasMessageContaining(message);
  }

  @Test
  void aBundledScenarioRunsByName() {
    Path out = dir.resolve("out");
    assertThat(
            Cli.run(
                    "run",
                    "extinction-time",
                    "--set",
                    "run.replicates=2",
                    "--no-report",
                    "--out",
                    out)
                .code())
        .isZero();
    assertThat(out.resolve("times.csv")).exists();
    assertThat(out.resolve("report.html")).doesNotExist();
  }
}
