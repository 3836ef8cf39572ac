package dev.patchwork;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulationTest {
  @TempDir Path dir;

  @Test
  void loadsRunsAndReads() {
    Path file =
        Cli.write(
            dir,
            "species = [X], reactions = [{ name = death, equation = \"X -> 0\", rate = 1 }], run.until = 100");
    Results results = Simulation.load(file, "initial.X=3", "run.seed=7").run(dir.resolve("out"));
    assertThat(List.of(results.isComplete(), results.seed())).containsExactly(true, 7L);
    try (Stream<Row> rows = results.table("totals");
        Stream<PatchEvent> events = results.events(0)) {
      assertThat(rows.map(row -> row.number("X"))).containsExactly(3.0, 0.0);
      assertThat(events.map(event -> event.name() + event.count("X")))
          .containsExactly("death2.0", "death1.0", "death0.0");
    }
    assertThatThrownBy(() -> Simulation.load(file, "initial.Z=3"))
        .isInstanceOfSatisfying(PatchworkException.class, e -> assertThat(e.isBadInput()).isTrue());
    assertThatThrownBy(
            () ->
                Simulation.load(
                        file, "initial.X=3", "reactions=[{equation=\"X -> 0\", propensity=\"-X\"}]")
                    .run(dir.resolve("bad")))
        .isInstanceOfSatisfying(
            PatchworkException.class, e -> assertThat(e.isBadInput()).isFalse());
  }

  @Test
  void eachRunOfAnUnseededScenarioHasAFreshSeed() {
    Path file =
        Cli.write(
            dir,
            "species = [N], reactions = [{ equation = \"0 -> N\", rate = 1e3 }], run { until = 9, every = 1 }");
    Simulation unseeded = Simulation.load(file);
    Results first = unseeded.run(dir.resolve("first"));
    assertThat(unseeded.run(dir.resolve("second")).seed()).isNotEqualTo(first.seed());
    Simulation.load(first.folder().resolve("scenario.conf")).run(dir.resolve("again"));
    assertThat(Cli.read(dir.resolve("again/totals.csv")))
        .isEqualTo(Cli.read(dir.resolve("first/totals.csv")))
        .isNotEqualTo(Cli.read(dir.resolve("second/totals.csv")));
  }
}
