package dev.patchwork.scenario;

import static dev.patchwork.scenario.Scenarios.BASE;
import static dev.patchwork.scenario.Scenarios.LOTTERY;
import static dev.patchwork.scenario.Scenarios.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Cli;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A sweep or an override reaches every {@code ${…}}, or the scenario is refused. */
class SubstitutionTest {
  private static final String INFLOW =
      """
      species = [X]
      parameters { T = 1 }
      sweep { T = [1, 5, 9] }
      run { method = ode, until = 10, seed = 1 }
      """;

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "reactions = [{ equation = \"0 -> X\", rate = ${parameters.T} }]",
        "initial.X = \"10 * \"${parameters.T}",
        "initial.X = \"(\"${parameters.T}\"+\"${?parameters.T}\")*5\"",
        "parameters { a = ${parameters.T}, b = \"10 * \"${parameters.a} }, initial.X = b",
        "parameters.a = \"10 * T\", initial.X = ${parameters.a}",
        "initial.X = ${parameters.T}, interventions = [{ at = 1, set = ${initial} }, { at = 2, set.X = \"10 * X\" }]",
        "interventions += { at = 1, set.X = \"10 * \"${parameters.T} }",
        "patches = [{ initial.X = \"10 * \"${parameters.T} }]"
      })
  void aFormulaFollowsTheSweep(String line) {
    Path folder = Cli.simulate(dir, INFLOW + line);
    assertThat(ends(folder)).containsExactly(10L, 50L, 90L);
    assertThat(Cli.read(folder.resolve("scenario.conf"))).doesNotContain("${");
    assertThat(ends(Cli.simulate(dir, Cli.read(folder.resolve("scenario.conf")))))
        .containsExactly(10L, 50L, 90L);
    assertThat(ends(Cli.simulate(dir, INFLOW + line, "sweep.T=[2,3]"))).containsExactly(20L, 30L);
    assertThat(ends(Cli.simulate(dir, INFLOW + line, "parameters.T=7"))).containsExactly(70L);
  }

  private static List<Long> ends(Path folder) {
    return Cli.table(folder, "totals").stream()
        .filter(row -> row.number("time") == 10)
        .map(row -> Math.round(row.number("X")))
        .toList();
  }

  @Test
  void soDoesOneInAnIncludeAnOverrideOrALottery() {
    byte[] included = "a = ${T}".getBytes(StandardCharsets.UTF_8);
    ScenarioSource source =
        new ScenarioSource(
            INFLOW + "parameters { include \"p.conf\" }", Map.of("p.conf", included));
    Scenario scenario = ScenarioLoader.load("s", source, List.of("initial.X=${parameters.a}"));
    assertThat(scenario.source().text()).contains("a = T", "X = T");
    String lottery = LOTTERY + "parameters.n = 600, lottery.territories = ${parameters.n}";
    assertThat(load(lottery, "sweep.n=[700,800]").source().text()).contains("territories = n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          interventions = [{ every = ${run.every}, keep.X = 0 }], run.every = ${parameters.T} | run.every: copies
          time-unit = days, run.until = ${parameters.T} days | --set parameters.T=VALUE
          space.size = [2, ${parameters.T}] | s.conf:5: space.size[1]: copies
          run.seed = ${parameters.T} | run.seed: copies
          initial.X = ${parameters.T}0 | joins the swept parameter 'T'
          initial.X = "1e-"${parameters.T} | joins
          initial.X = ${parameters.T}${parameters.T} | joins
          interventions = [{ at = 1, set.T = 0 }, { at = 2, set = ${parameters} }] | sweep T_base
          patches = [{ parameters.T = "2 * "${parameters.T} }] | differs by patch
          """)
  void whatCannotFollowIsRefused(String line, String cause) {
    assertThatThrownBy(() -> load(INFLOW + line)).hasMessageContaining(cause);
    assertThat(load(INFLOW + line, "sweep=null").sweep().points()).isEqualTo(1);
    assertThat(load(INFLOW + line, "sweep.T=[1.0]").sweptNames()).containsExactly("T");
  }

  @Test
  void aBlockThatLooksBackAtItselfIsRefused() {
    String text = INFLOW + "parameters = ${parameters} { a = ${parameters.T} }";
    assertThatThrownBy(() -> load(text)).hasMessageContaining("since blocks merge");
    assertThatThrownBy(() -> load(text, "parameters.T=2")).hasMessageContaining("blocks merge");
    assertThat(load(text, "sweep=null").parameters()).hasSize(2);
  }

  @Test
  void anOverrideReachesATime() {
    Scenario scenario =
        load(INFLOW + "interventions = [{ at = ${parameters.T}, keep.X = 0 }]", "parameters.T=5");
    assertThat(scenario.model().interventions().get(0).trigger())
        .isEqualTo(new Intervention.At(List.of(5.0)));
  }

  @Test
  void anOverrideTakesOnlyItsOwnParameterOutOfTheSweep() {
    String text = BASE + "parameters.death = ${parameters.birth}, sweep.death = [1, 2]";
    assertThat(load(text, "parameters.birth=3").sweptNames()).containsExactly("death");
  }

  @Test
  void labelsAndTheSweepItselfKeepTheWrittenValue() {
    Scenario scenario =
        load(INFLOW + "description = T is ${parameters.T}, sweep.T = [${parameters.T}, 2]");
    assertThat(scenario.sweep().axes().get(0).values()).containsExactly(1.0, 2.0);
    assertThat(scenario.description()).isEqualTo("T is 1");
    assertThat(ScenarioLoader.warnings(scenario))
        .singleElement()
        .asString()
        .startsWith("s.conf:5: description: copies 'T'");
  }

  @Test
  void warnsOfAnOptionalSubstitutionThatFindsNothing() {
    assertThat(ScenarioLoader.warnings(load(BASE + "run.seed = ${?SEED}")))
        .singleElement()
        .asString()
        .contains("s.conf:5: ${?SEED}", "environment");
    String quiet =
        """
        run.every = ${?run.until} # ${?A}
        description = "${?B}"
        outcomes = ${?outcomes} [{ when = X }]
        """;
    assertThat(ScenarioLoader.warnings(load(BASE + quiet))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "interventions = [{ at = %s, keep.X = 0 }]",
        "reactions = [{ equation = \"0 -> \"%s\" X\", rate = 1 }]"
      })
  void timesAndCoefficientsFollowAsTheNameDoes(String line) {
    assertThat(load(INFLOW + line.formatted("${parameters.T}")).source().text())
        .isEqualTo(load(INFLOW + line.formatted("T")).source().text());
  }
}
