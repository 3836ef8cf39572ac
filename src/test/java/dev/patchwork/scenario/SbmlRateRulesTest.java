package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.model.Algorithm;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Time, rate rules and values that are not finite. */
class SbmlRateRulesTest {
  private static String rates(String... pairs) {
    StringBuilder rules = new StringBuilder("<listOfRules>");
    for (int i = 0; i < pairs.length; i += 2) {
      rules
          .append("<rateRule variable='")
          .append(pairs[i])
          .append("'>")
          .append(Sbml.math(pairs[i + 1]))
          .append("</rateRule>");
    }
    return rules + "</listOfRules>";
  }

  private static Map<String, Double> at(double time, String xml) {
    return new SbmlCourse(Sbml.load(xml, "run.method=ode"), time).rows.get(0);
  }

  @Test
  void aLawReadsTimeAndTrigonometry() {
    String model = Sbml.model(Sbml.reaction("(plus 1 (cos time))", ""));
    assertThat(at(2, model).get("X")).isCloseTo(10 + 3 * (2 + Math.sin(2)), within(1e-6));
    assertThat(Sbml.load(model).model().numerics().algorithm()).isEqualTo(Algorithm.REJECTION);
  }

  @Test
  void aVariableIsAColumnOfEitherSign() {
    String model = Sbml.model(rates("k", "-4")).replace("value=\"5\"", "value=\"-1\"");
    assertThat(Sbml.load(model, "run.method=ode").model().columns()).containsExactly("X", "S", "k");
    assertThat(at(2, model).get("k")).isCloseTo(-9, within(1e-9));
    assertThatThrownBy(() -> Sbml.load(model)).hasMessageContaining("use run.method = ode");
  }

  @Test
  void aConcentrationGrowsInAGrowingCompartment() {
    assertThat(at(2, Sbml.model(rates("S", "1", "C", "0.5"))).get("S"))
        .isCloseTo((3 + 2) * (2 + 1), within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"NaN", "INF", "-INF"})
  void aValueThatIsNotFiniteMayNotBeRead(String value) {
    UnaryOperator<String> spoilt =
        law -> Sbml.model(Sbml.reaction(law, "")).replace("value=\"5\"", "value=\"" + value + "\"");
    assertThat(at(1, spoilt.apply("2")).get("X")).isCloseTo(16, within(1e-9));
    assertThatThrownBy(() -> Sbml.load(spoilt.apply("k")))
        .hasMessageContaining("'k' has no value or size, or only NaN or INF");
  }
}
