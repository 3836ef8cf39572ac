package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Interventions fire when they are meant to, and a replicate ends when nothing can change. */
class FiringAndEndingTest {
  private static final String INFLOW =
      """
      species = [N], parameters.managed = 0, reactions = [{ equation = "0 -> N", rate = 100 }]
      space.size = [3], movement = 0.01, run { until = 20, every = 1, window = 0.1, seed = 1 }
      """;

  private static final String OUTBREAK =
      """
      species = [S, I], parameters.b = 0.001, initial { S = 10, I = 1 }, run.seed = 1
      reactions = [{ equation = "S + I -> 2 I", rate = b }, { equation = "I -> 0", rate = 1 }]
      outcomes = [{ name = outbreak, when = "I >= 50" }]
      """;

  @TempDir Path dir;

  private static List<String> idle(Path run) {
    return Results.open(run).warnings().stream()
        .filter(text -> text.contains("never fired"))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "leap", "sde", "ode"})
  void whereIsJudgedWheneverWhenIs(String method) {
    String keys =
        """
        interventions = [
          { at = 5, where = "patch > 0", set.managed = 1 }, { at = 15, where = "patch == 2", set.managed = 0 }
          { when = "N >= 100", where = "managed == 1", set.N = 0 }
        ]
        output.patches-every = 5
        """;
    Path run = Cli.simulate(dir, INFLOW + keys, "run.method=" + method);
    // For the times 0, 5, 10, 15 and 20, whether each patch has outgrown the harvest.
    assertThat(
            Cli.table(run, "patches").stream()
                .map(row -> row.number("N") > 200 ? "1" : "0")
                .collect(Collectors.joining()))
        .isEqualTo("000" + "100" + "100" + "100" + "101");
    assertThat(idle(run)).isEmpty();
  }

  @Test
  void theEnvironmentOpensASeason() {
    String keys =
        """
        environment { species = [open], reactions = [{ equation = "0 -> open", propensity = "1 - open" }] }
        interventions = [{ when = "N >= 10", where = "open == 1", set.N = 0 }]
        """;
    assertThat(Statistics.last(Cli.simulate(dir, INFLOW + keys), "totals").number("N"))
        .isLessThan(30);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "leap", "sde", "ode"})
  void aConditionThatHoldsAtTheStartFiresThen(String method) {
    Path run =
        Cli.simulate(
            dir,
            INFLOW + "initial.N = 500, interventions = [{ when = \"N >= 500\", set.N = 7 }]",
            "run.method=" + method);
    assertThat(Cli.table(run, "totals").get(0).number("N")).isEqualTo(21);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "leap", "sde", "ode"})
  void andHasItsPlaceInTheList(String method) {
    String keys =
        """
        initial.N = 10
        interventions = [
          { at = 0, set.N = "N * 2" }, { when = "N > 5", set.N = "N + 1" }, { at = 0, set { N = "N * 3", managed = 1 } }
          { when = "N > 5", where = "managed == 0", set.N = 0 }, { name = last, when = "N > 6", set.N = "N + 1" }
        ]
        """;
    assertThat(
            Cli.table(Cli.simulate(dir, INFLOW + keys, "run.method=" + method), "totals")
                .get(0)
                .number("N"))
        .isEqualTo(3 * 64);
  }

  @Test
  void likewiseInALottery() {
    String scenario =
        """
        lottery { territories = 100, types = [{ name = A, b = 1, c = 1, d = 0.1 }] }, initial.A = 50, run.until = 3
        interventions = [{ when = "A >= 50", set.A = 7 }, { name = late, when = "A > 100", set.A = 0 }]
        """;
    Path run = Cli.simulate(dir, scenario);
    assertThat(Cli.table(run, "totals").get(0).number("A")).isEqualTo(7);
    assertThat(idle(run)).containsExactly("the intervention 'late' never fired");
  }

  @ParameterizedTest
  @CsvSource({"exact, 1", "exact, 3", "split, 1", "leap, 2", "sde, 3", "ode, 3"})
  void theInterventionsThatNeverFiredAreNamed(String method, int patchesPerActor) {
    String keys =
        """
        parameters.limit = 1, sweep.limit = [1e6, 500], run.replicates = 2
        interventions = [
          { name = late, at = 21, set.N = 0 }, { name = last, at = 20, set.managed = 1 }
          { name = high, when = "N > 1e5", set.N = 0 }, { name = swept, when = "N > limit", where = "patch == 2", set.N = 0 }
          { name = nowhere, every = 1, where = "patch == 3", set.N = 0 }
          { name = unmanaged, at = 3, where = "managed == 1", set.N = 0 }, { name = once, at = 4, where = "managed == 0", set.N = 0 }
        ]
        """;
    assertThat(
            idle(
                Cli.simulate(
                    dir,
                    INFLOW + keys,
                    "run.method=" + method,
                    "engine.patches-per-actor=" + patchesPerActor)))
        .containsExactly(
            "the interventions 'late', 'high', 'nowhere', 'unmanaged' never fired in any replicate");
  }

  @Test
  void whatHasFiredOutlastsAnExtensionAndAMerge() {
    String scenario =
        INFLOW
            + "interventions = [{ name = early, when = \"N == 3\", keep.N = 1 }, { name = late, at = 25, set.managed = 1 }, { name = never, when = \"N < 0\", set.N = 0 }]";
    Path run = Cli.simulate(dir, scenario);
    assertThat(idle(run)).containsExactly("the interventions 'late', 'never' never fired");
    assertThat(Cli.run("resume", run, "--until", 30, "--no-report").succeeded())
        .contains("the intervention 'never' never fired");
    Path merged = dir.resolve("merged");
    Cli.run(
            "merge",
            Cli.simulate(dir, scenario, "run={ replicates = 2, part = 1/2 }"),
            Cli.simulate(dir, scenario, "run={ replicates = 2, part = 2/2 }"),
            "--no-report",
            "--out",
            merged)
        .succeeded();
    assertThat(idle(merged))
        .containsExactly("the interventions 'late', 'never' never fired in any replicate");
  }

  @ParameterizedTest
  @Timeout(60)
  @ValueSource(
      strings = {
        "interventions = [{ every = 1, keep.I = 0.5 }]",
        "interventions = [{ every = 1, set { b = \"b / 2\", I = \"round(I / 2)\" } }]",
        "interventions = [{ every = 1, set.S = 10 }]",
        "interventions = [{ every = 1, keep.S = 0.5 }], space.size = [4], movement = 1",
        "interventions = [{ at = 40, set.I = 1 }], space.size = [4], movement = 1",
        "interventions = [{ when = \"I > 3\", keep.I = 0.5 }], space.size = [4], movement = 1",
        "interventions = [{ every = 1, keep.I = 0.5 }], space.size = [4], movement = 1, run { method = split, window = 0.1 }"
      })
  void aReplicateThatCannotChangeEndsWhateverTheSamplingAndLayout(String keys) {
    Row plain = Statistics.last(Cli.simulate(dir, OUTBREAK + keys), "totals");
    Row sampled =
        Statistics.last(
            Cli.simulate(dir, OUTBREAK + keys, "run.every=0.3", "engine.patches-per-actor=1"),
            "totals");
    assertThat(plain.number("I")).isZero();
    assertThat(plain.number("time")).isBetween(keys.contains("at = 40") ? 40.0 : 0, 200.0);
    assertThat(sampled).hasToString(plain.toString());
  }

  @Test
  void oneThatInterventionsStillChangeGoesOn() {
    Path run =
        Cli.simulate(
            dir,
            OUTBREAK
                + "interventions = [{ every = 1, set.S = \"S + 10\" }, { at = 3000, set.I = 1 }]");
    assertThat(Cli.table(run, "outcomes").get(0).number("count")).isEqualTo(1);
  }

  @Test
  @Timeout(120)
  void whereItCannotBeToldTheRunStops() {
    assertThatThrownBy(
            () ->
                Cli.simulate(
                    dir,
                    OUTBREAK + "space.size = [2], interventions = [{ every = 1, set.S = 10 }]"))
        .hasMessageContaining("give run.until");
  }

  @ParameterizedTest
  @ValueSource(strings = {"run.method=exact", "run.algorithm=rejection", "run.method=leap"})
  void aRaceThatTimeCannotResolveIsAnError(String setting) {
    String race =
        """
        species = [A, B], reactions = [{ equation = "A -> B", rate = 1 }], space.size = [2]
        interventions = [{ at = 1e17, set.A = 1 }], outcomes = [{ when = "B > 0" }]
        """;
    assertThatThrownBy(() -> Cli.simulate(dir, race, setting))
        .hasMessageContaining("too fast for their order to be told");
  }
}
