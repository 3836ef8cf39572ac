package dev.patchwork.theory.lottery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.dynamics.lottery.LotteryDriver;
import dev.patchwork.model.InputException;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.theory.TheoryOutput;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LotteryTheoryTest {
  private static final String SPECIALISTS =
      """
      parameters { b = 0.7, c = 2 }
      lottery { territories = 1000000, propagules = targeted }
      lottery.types = [{ name = A, b = 1, c = 1, d = 0.3 }, { name = B, b = b, c = c, d = 0.3 }]
      """;

  private static TheoryOutput theory(String text) {
    return LotteryTheory.of(LotteryDriver.scenario(text));
  }

  /** The value of the one row that starts with these cells. */
  private static double value(TheoryOutput findings, String... key) {
    List<List<String>> rows =
        findings.rows().stream()
            .filter(row -> row.subList(0, key.length).equals(List.of(key)))
            .toList();
    assertThat(rows).hasSize(1);
    return Double.parseDouble(rows.get(0).get(key.length));
  }

  @ParameterizedTest
  @CsvSource({
    "5, 0.1, false, 50.0, 0.05, 0.9796",
    "10, 0.9, true, 0.2146, 5e-5, 0.0530",
    "0.011, 0.01, false, 0.1937, 5e-5, 0.0479",
    "0.05, 0.01, false, 4.965, 5e-4, 0.7401"
  })
  void grimesArchetypes(
      double b, double d, boolean juveniles, double crowding, double digit, double alpha) {
    TheoryOutput found =
        theory(
            "lottery { territories = 1000, propagules = targeted, juvenile-mortality = "
                + juveniles
                + ", types = [{ name = A, c = 3, b = "
                + b
                + ", d = "
                + d
                + " }] }");
    assertThat(value(found, "A alone", "", "propagule-density")).isCloseTo(crowding, within(digit));
    assertThat(value(found, "A alone", "A", "alpha")).isCloseTo(alpha, within(5e-5));
    assertThat(value(found, "A alone", "A", "gradient-b")).isCloseTo(d, within(1e-8));
    assertThat(value(found, "A alone", "A", "gradient-d"))
        .isCloseTo(juveniles ? -d / (1 - d) : -d, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({"exact, 0.458602, 0.298710", "mean-field, 0.345897, 0.407306"})
  void specialistsCoexist(String method, double a, double b) {
    TheoryOutput found = theory(SPECIALISTS + "run.method = " + method);
    assertThat(value(found, "A with B", "", "coexist")).isEqualTo(1);
    assertThat(value(found, "A with B", "A", "density")).isCloseTo(a, within(6e-7));
    assertThat(value(found, "A with B", "B", "density")).isCloseTo(b, within(6e-7));
    assertThat(found.text()).anyMatch(line -> line.startsWith("Warning: the mean-field formula"));
    assertThat(
            theory(SPECIALISTS + "lottery.propagules = scattered, run.method = " + method).text())
        .contains("A with B: A excludes B");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run.method = expected",
        "run.method = classic",
        "run.method = mean-field, lottery { propagules = scattered, juvenile-mortality = true }"
      })
  void growthWhenRareIsWhatASimulationShows(String variation) {
    LotteryDriver driver =
        new LotteryDriver(
            SPECIALISTS
                + variation
                + "\ninitial.A = 1000, interventions = [{ name = add, at = 900, set.B = 1e-6 }]");
    TheoryOutput found = theory(SPECIALISTS + variation);
    assertThat(value(found, "A alone", "A", "adults"))
        .isCloseTo(driver.run(900).counts(0)[0], within(1e-3));
    assertThat(value(found, "A alone", "B", "growth"))
        .isCloseTo(driver.run(1).counts(0)[1] / 1e-6 - 1, within(1e-8));
  }

  @Test
  void followsTheSweepAndWarnsOnlyWhereTheMeanFieldIsOff() {
    String sweep =
        """
        parameters.c = 1, initial { A = 900, B = 100 }, lottery.territories = 5000
        lottery.types = [{ name = A, b = 5, c = 1, d = 0.1 }, { name = B, b = 5, c = c, d = 0.1 }]
        """;
    TheoryOutput found = theory(sweep + "sweep.c = [1, 1.5, 50]");
    assertThat(found.header()).containsExactly("c", "state", "type", "quantity", "value");
    assertThat(value(found, "50", "B alone", "B", "density")).isCloseTo(0.908201, within(6e-7));
    assertThat(value(found, "1.5", "start", "B", "success")).isCloseTo(0.6864859, within(1e-7));
    assertThat(value(found, "1.5", "start", "B", "success-uncontested"))
        .isCloseTo(Math.exp(-1), within(1e-9));
    assertThat(found.text()).contains("A with B: neutral, so only drift changes their shares");
    assertThat(theory(sweep + "parameters.c = 1.5").text()).noneMatch(l -> l.startsWith("Warning"));
    assertThat(theory(sweep + "parameters.c = 50").text()).anyMatch(l -> l.startsWith("Warning"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"expected", "mean-field", "classic"})
  void degenerateTypesGiveNoNaN(String method) {
    for (String propagules : List.of("scattered", "targeted")) {
      TheoryOutput found =
          theory(
              """
              parameters { b = 1, d = 0.5 }, sweep { b = [0, 1e-12, 0.5, 1e6], d = [0, 1e-9, 0.5, 1] }
              lottery.types = [{ name = A, b = b, c = 1, d = d }, { name = B, b = 2, c = 9, d = 0.3 }]
              lottery.territories = 10, initial.A = 10
              """
                  + "lottery.propagules = "
                  + propagules
                  + ", run.method = "
                  + method);
      assertThat(found.text()).noneMatch(line -> line.contains("NaN") || line.contains("Infinity"));
      assertThat(found.rows())
          .filteredOn(row -> row.get(5).isEmpty())
          .allMatch(row -> Set.of("alpha", "propagule-density").contains(row.get(4)));
      assertThat(value(found, "0.5", "0", "A alone", "A", "density")).isEqualTo(1);
      assertThat(value(found, "0", "0.5", "A alone", "A", "density")).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "space { lattice = square, size = [3] }",
        "space { lattice = graph, edges = links.csv, directed = true }",
        "space { lattice = complete, size = [3] }, patches = [{ where = \"patch == 1\", parameters.b = 0.1 }]",
        "space { lattice = square, size = [3] }, patches = [{ where = \"patch > 0\", parameters.b = 0 }], lottery.propagules = scattered"
      })
  void aResidentIsWhereTheSimulationSettles(String space) {
    byte[] links = "from,to,weight\nx,y,2\ny,z,1\nz,y,0.5\n".getBytes(StandardCharsets.UTF_8);
    Scenario scenario =
        LotteryDriver.scenario(
            SPECIALISTS + "run.method = expected, initial.B = 10, movement.B = 0.1\n" + space,
            Map.of("links.csv", links));
    double[] resident = LotteryResident.of(scenario.at(0), 1);
    LotteryDriver driver = new LotteryDriver(scenario, 3, Optional.empty()).run(2000);
    for (int patch = 0; patch < 3; patch++) {
      int from = 2 * patch % resident.length;
      assertThat(Arrays.copyOfRange(resident, from, from + 2))
          .containsExactly(driver.counts(patch), within(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "space { lattice = square, size = [3] }, movement.B = 0.3, patches = [{ where = \"patch == 1\", parameters.b = 0.31 }]"
      })
  void aTypeThatDiesOutIsNoResident(String space) {
    PointModel pointModel =
        LotteryDriver.scenario(SPECIALISTS + "parameters.b = 0.2\n" + space).at(0);
    assertThatThrownBy(() -> LotteryResident.of(pointModel, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("B has no stationary state");
  }
}
