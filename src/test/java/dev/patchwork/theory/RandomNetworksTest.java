package dev.patchwork.theory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.dynamics.ode.RateEquations;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Whatever the reactions, theory gives a sound answer or a clean refusal. */
class RandomNetworksTest {
  private static final String[] SIDES = {
    "0", "T", "R", "S", "2 T", "T + R", "T + S", "R + S", "2 R", "2 T + S"
  };

  /** Both types follow the same random reactions, at rates that differ a little. */
  private static Scenario scenario(SplittableRandom random) {
    List<String> equations = new ArrayList<>(List.of("0 -> R", "T + R -> 2 T", "T -> 0"));
    for (int i = random.nextInt(5); i > 0; i--) {
      int from = random.nextInt(SIDES.length);
      int to = (from + 1 + random.nextInt(SIDES.length - 1)) % SIDES.length;
      equations.add(SIDES[from] + " -> " + SIDES[to]);
    }
    StringBuilder text = new StringBuilder("reactions = [\n");
    for (String equation : equations) {
      boolean pair = equation.split("->", 2)[0].matches(".*[+2].*");
      double rate = Math.exp(random.nextDouble(-2, 2));
      rate *= equation.startsWith("0") ? 100 : pair ? 0.01 : 1;
      String line = "{ equation = \"%s\", rate = \"%s * %s\" }\n";
      text.append(line.formatted(equation.replace('T', 'X'), rate, 1));
      text.append(line.formatted(equation.replace('T', 'Y'), rate, "k"));
    }
    return Models.load(
        text + "]",
        "species = [X, Y, R, S], parameters.k = 1.01, initial { X = 5, R = 10, S = 10 }",
        "invasion.types = [X, Y], run { method = ode, until = 5 }");
  }

  @Test
  void residentsAreStationaryAndProbabilitiesAreProbabilities() {
    SplittableRandom random = new SplittableRandom(1);
    int answered = 0;
    int models = 15;
    for (int i = 0; i < models; i++) {
      Scenario scenario = scenario(random);
      TheoryOutput findings = NetworkTheory.of(scenario, Optional.empty());
      assertThat(NetworkTheory.of(scenario, Optional.of("k")).rows()).hasSize(2);
      List<String> row = findings.rows().get(0);
      String probability = row.get(findings.header().indexOf("probability"));
      assertThat(probability.isEmpty()).isNotEqualTo(row.get(row.size() - 1).isEmpty());
      if (!probability.isEmpty()) {
        answered++;
        assertThat(Double.parseDouble(probability)).isBetween(0.0, 1.0);
        PointModel pointModel = scenario.at(0);
        double[] resident = ResidentSolver.of(pointModel, 0);
        assertThat(
                new RateEquations(pointModel, scenario.space(), resident.clone(), new int[0])
                    .equilibrium()
                    .holds(resident))
            .as(scenario.source().text())
            .isTrue();
      }
    }
    assertThat(answered).isBetween(models / 5, models - 1);
  }
}
