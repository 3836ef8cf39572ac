package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.description.ModelDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where time, the environment and draws have no meaning. */
class ChangeAndChanceRefusalTest {
  private static final String BASE =
      Scenarios.BASE
          + """
      environment { species = [wet], reactions = [{ equation = "0 -> wet", rate = death }] }
      draws.luck = "uniform(1, 2)"
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      parameters.birth = "1 + time"# goes in formulas
      outcomes = [{ when = "time > 3" }]# run.until
      interventions = [{ when = "time > 3", set.X = 1 }]# use at or every
      movement.X = "uniform(0, 1)"# give the draw a name in draws
      parameters.birth = "normal(1, 1)"# give the draw a name in draws
      parameters.luck = 1# set draws.luck
      sweep.luck = [1, 2]# cannot be swept
      sweep.wet = [1, 2]# belongs to the environment
      reactions = [{ equation = "wet -> X", rate = 1 }]# belongs to the environment
      interventions = [{ at = 1, set.wet = 1 }]# belongs to the environment
      interventions = [{ at = 1, set.death = 1 }]# cannot use the parameter 'death'
      environment.reactions = [{ equation = "0 -> wet", rate = X }]# cannot depend on the count 'X'
      environment.reactions = [{ equation = "0 -> X", rate = 1 }]# unknown species of the environment
      patches = [{ parameters.birth = "2 * wet" }]# cannot follow the environment
          interventions = [{ at = [birth, 2], set.X = 1 }], sweep.birth = [1, 2]# two of its times come to 2
          draws.luck = "uniform(2, 1)"# impossible arguments
          environment.initial.wet = 0.5# whole number
      draws.luck = "poisson(wet)"# cannot use the parameter 'wet'
      run.until = luck# has one value for the whole run
      space.size = [birth], sweep.birth = [1, 2]# has one value for the whole run
      interventions = [{ at = wet, set.X = 1 }]# cannot use the parameter 'wet'
      interventions = [{ at = "birth - 2", set.X = 1 }]# but comes to -1
      reactions = [{ equation = "X -> death Y", rate = 1 }]# whole coefficient
      reactions = [{ equation = "X -> birth Y", rate = 1 }], sweep.birth = [1, 1.5]# but comes to 1.5
      parameters.k = wet, patches = [{ parameters.k = 2 }], observables.o = k# judged on totals
      """)
  void refuses(String line, String message) {
    assertThatThrownBy(() -> Scenarios.load(BASE + line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("s.conf:")
        .hasMessageContaining(message);
  }

  @Test
  void indicesReachDrawsRangesAndTheEnvironment() {
    Scenario scenario =
        Scenarios.load(
            Scenarios.BASE
                + """
        parameters.n = 2
        indices.i { from = 1, to = "n + 1" }
        draws { "b[i]" = "uniform(0, i)" }
        environment { species = ["E[i]"], initial { "E[i]" = i }, reactions = [{ equation = "E[i] -> 0", rate = "b[i]" }] }
        """);
    assertThat(ModelDescription.of(scenario, true))
        .contains("  E_3 -> 0  at  b_3 * E_3", "  b_2 = uniform(0, 2) (drawn for each replicate)");
  }

  @Test
  void aDrawIsNotJudgedByItsCentre() {
    assertThat(
            Scenarios.load(
                    Scenarios.BASE
                        + """
        draws { z = "normal(0, 1)", u = "uniform(0, 1)", v = "uniform(0, 1)" }
        parameters { birth = "1 / z^2", death = "1 / abs(u - v)" }
        """)
                .model()
                .hasDraws())
        .isTrue();
  }
}
