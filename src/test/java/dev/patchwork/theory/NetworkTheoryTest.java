package dev.patchwork.theory;

import static dev.patchwork.theory.Models.load;
import static dev.patchwork.theory.Models.network;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTheoryTest {
  private static final String GRID = Models.YEAST + Models.GRID + "space.size = [4, 4]\n";
  private static final String THREE = Models.PUBLIC_GOOD + "invasion.types = [X, Y, U]\n";

  private static TheoryOutput theory(String text, String... more) {
    return NetworkTheory.of(load(text, more), Optional.empty());
  }

  private static String text(TheoryOutput findings) {
    return String.join("\n", findings.text());
  }

  private static List<String> column(TheoryOutput findings, String name) {
    return findings.rows().stream().map(row -> row.get(findings.header().indexOf(name))).toList();
  }

  private static double number(TheoryOutput findings, String name, int row) {
    return Double.parseDouble(column(findings, name).get(row));
  }

  @Test
  void saysWhenNoiseReversesSelection() {
    TheoryOutput cheap = theory(Models.YEAST);
    assertThat(text(cheap))
        .contains(
            "Y alone: Y = 27.76", "Deterministically, Y is fitter", "X is fitter: noise reverses");
    // The exact values; theory is good to about 1 / N.
    assertThat(number(cheap, "probability", 0)).isCloseTo(0.026493, withinPercentage(1));
    assertThat(number(cheap, "probability", 1)).isCloseTo(0.009863, withinPercentage(1));
    assertThat(number(cheap, "growth_rate", 0)).isCloseTo(-0.02 * 6.94e-6, within(1e-13));
    assertThat(text(theory(Models.YEAST, "parameters.cost = 0.08"))).doesNotContain("reverses");
    assertThat(text(theory(Models.YEAST, "parameters { cost = 0, p = 0 }")))
        .contains("the types are neutral", "neither is fitter");
  }

  @Test
  void spaceReversesWhatOnePatchDoesNot() {
    TheoryOutput findings = theory(GRID, "parameters.cost = 0.06");
    assertThat(column(findings, "patch_fitter")).containsOnly("Y");
    assertThat(column(findings, "fitter")).containsOnly("X");
    assertThat(number(findings, "probability", 0)).isCloseTo(0.01075, withinPercentage(4));
    assertThat(Math.log(number(findings, "probability", 1) / 1.5e-11) / 15)
        .isCloseTo(0, within(0.04));
  }

  @Test
  void ranksThreeTypes() {
    assertThat(text(theory(THREE))).contains("deterministically: Y > X > U", "patch: U > X > Y");
    assertThat(text(theory(THREE, "sweep.cost = [0.02, 0.1]")))
        .containsPattern("0.02 +Y > X > U +U > X > Y")
        .containsPattern("0.1 +Y > X > U +Y > X > U");
  }

  @Test
  void aCycleOfWinsIsNoRanking() {
    String cycle =
        network(
            "X, Y, Z",
            "X + Y -> 2 X @ 1.1 * X * Y",
            "X + Y -> 2 Y @ X * Y",
            "Y + Z -> 2 Y @ 1.1 * Y * Z",
            "Y + Z -> 2 Z @ Y * Z",
            "X + Z -> 2 Z @ 1.1 * X * Z",
            "X + Z -> 2 X @ X * Z");
    assertThat(text(theory(cycle, "invasion.types = [X, Y, Z], initial.X = 50")))
        .contains("no order (X > Y, Z > X, Y > Z)");
  }

  @Test
  void followsASweepWithALineForEachPoint() {
    TheoryOutput findings =
        theory(
            Models.YEAST,
            "sweep.cost { from = 0, to = 0.1, steps = 20 }",
            "sweep.p { from = 1e-5, to = 1.3e-4, steps = 20 }");
    assertThat(findings.header()).startsWith("cost", "p", "mutant", "resident", "probability");
    assertThat(findings.rows()).hasSize(800);
    assertThat(findings.text()).hasSizeBetween(400, 410);
    for (List<String> row : findings.rows()) {
      double p = Double.parseDouble(row.get(1));
      assertThat(row.get(4).isEmpty()).as(row.toString()).isEqualTo(1.58e-5 * p > 1e-6 * 0.002);
    }
  }

  @Test
  void criticalCostsMatchTheirClosedForms() {
    Scenario scenario = load(THREE, "parameters.area = 4000, sweep.cost = [1e-5, 2e-5]");
    TheoryOutput findings = NetworkTheory.of(scenario, Optional.of("cost"));
    double unit = 1e-6 / (6.94e-6 * 4000);
    double x = -Math.log(1 - 0.79);
    double u = -Math.log(1 - 0.79 * 1.1);
    double[] expected = {unit * x, unit * (u - x) / 0.3, unit * u / 1.3};
    assertThat(column(findings, "setting")).startsWith("one-patch", "many-patches").hasSize(6);
    assertThat(column(findings, "fitter_below")).containsExactly("X", "X", "U", "U", "U", "U");
    for (int pair = 0; pair < 3; pair++) {
      assertThat(number(findings, "critical", 2 * pair))
          .isCloseTo(expected[pair], withinPercentage(0.02));
      assertThat(number(findings, "critical", 2 * pair + 1))
          .isCloseTo(2 * expected[pair], withinPercentage(0.02));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02, 0.2, 0.6})
  void theCriticalValueIsFoundFromAnyStart(double cost) {
    TheoryOutput findings =
        NetworkTheory.of(load(GRID, "parameters.cost = " + cost), Optional.of("cost"));
    assertThat(column(findings, "setting"))
        .containsExactly("one-patch", "all-patches", "many-patches");
    // The closed form starts at a share of 1 / N, and the simulation at 1 / (N + 1).
    double mutant = (Math.log1p(1 / 27.76) - Math.log1p(0.21 / 27.76)) / 27.76;
    assertThat(number(findings, "critical", 0)).isCloseTo(0.056219 - mutant, withinPercentage(4));
    assertThat(number(findings, "critical", 1))
        .isCloseTo(0.056219 * 31 / 16 - mutant, withinPercentage(4));
  }

  @Test
  void aCriticalValueCloseToUnboundedGrowthIsFound() {
    Scenario scenario = load(Models.YEAST, "parameters.area = 400, sweep.cost = [2e-4, 1.5e-3]");
    TheoryOutput findings = NetworkTheory.of(scenario, Optional.of("p"));
    for (int point = 0; point < 2; point++) {
      double s = number(findings, "cost", 2 * point) * 6.94 * 400;
      assertThat(number(findings, "critical", 2 * point))
          .isCloseTo(-Math.expm1(-s) * 2e-9 / 1.58e-5, withinPercentage(0.1));
    }
  }

  @Test
  void saysWhenThereIsNoCriticalValueOrNoSuchParameter() {
    assertThat(text(NetworkTheory.of(load(Models.YEAST), Optional.of("m"))))
        .contains("no critical m");
    assertThatThrownBy(() -> NetworkTheory.of(load(Models.YEAST), Optional.of("cots")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("cots", "cost");
    assertThatThrownBy(() -> theory(Models.PUBLIC_GOOD, "run.until = 1"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("invasion.types");
  }

  static Stream<Object[]> brokenAssumptions() {
    String types = "invasion.types = [X, Y]";
    String[] crowding = {"X -> 0 @ X * (X + Y) / 100", "Y -> 0 @ Y * (X + Y) / 100"};
    String mutation =
        network(
            "X, Y", crowding[0], crowding[1], "X -> 2 X @ X", "Y -> 2 Y @ Y", "X -> Y @ X / 99");
    String paces =
        network(
            "X, Y", crowding[0], "Y -> 0 @ Y * (X + Y) / 50", "X -> 2 X @ X", "Y -> 2 Y @ 2 * Y");
    String closed =
        network(
            "X, Y, R",
            "X + R -> 2 X @ X * R / 100",
            "X -> R @ X",
            "Y + 2 R -> 2 Y @ Y * R / 100",
            "Y -> 2 R @ Y");
    String movement = "movement { X = m, Y = m }";
    return Stream.of(
        new Object[] {load(Models.YEAST, "parameters.cost = 0.5"), "not nearly equal"},
        new Object[] {load(Models.YEAST, "parameters.p = 2e-4"), "grows without bound"},
        new Object[] {load(Models.YEAST, "parameters.area = 0.3"), "too small"},
        new Object[] {
          load(Models.YEAST, "parameters { p = 1e-8, delta = 2e-7, cost = 0 }"), "slowly"
        },
        new Object[] {
          load(Models.YEAST, "interventions = [{ every = 9, keep.X = 0.5 }], invasion.burn-in = 0"),
          "interv"
        },
        new Object[] {load(mutation, types), "'r4' makes a type that is absent"},
        new Object[] {load(paces, types), "respond differently"},
        new Object[] {load(closed, types, "initial.R = 500"), "conserved"},
        new Object[] {load(GRID, "parameters.m = 3.7e-7"), "not rare"},
        new Object[] {load(GRID, "parameters.m = 0"), "never leaves"},
        new Object[] {load(GRID, "parameters.D = 2.2e-5"), "Q moves"},
        new Object[] {load(GRID, "space.boundary = reflecting"), "not regular"},
        new Object[] {
          load(GRID, "patches = [{ where = \"row == 1\", parameters.p = 0 }]"), "patches differ"
        },
        new Object[] {Models.onGraph(Models.YEAST, "a,b,1 c,d,1", movement), "not connected"},
        new Object[] {
          Models.onGraph(Models.YEAST, "a,b,1 b,c,1 c,a,1", movement, "space.directed = true"),
          "directed"
        });
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("brokenAssumptions")
  void aBrokenAssumptionIsNamedAndGivesNoNumber(Scenario scenario, String assumption) {
    TheoryOutput findings = NetworkTheory.of(scenario, Optional.empty());
    assertThat(text(findings)).contains("does not apply", assumption);
    assertThat(column(findings, "probability")).containsExactly("", "");
    assertThat(InvasionPredictions.invasion(scenario.at(0), 0, 1)).isEmpty();
  }

  @Test
  void aResidentThatIgnoresInterventionsComesWithAWarning() {
    Scenario diluted =
        load(Models.YEAST, "interventions = [{ every = 9, keep.X = 0.5 }], invasion.burn-in = 0");

    assertThat(text(NetworkTheory.of(diluted, Optional.empty())))
        .contains("the interventions are left out");
  }

  @Test
  void aRegularGraphIsAsGoodAsALattice() {
    Scenario ring = Models.onGraph(Models.YEAST, "a,b,1 b,c,1 c,a,1", "movement { X = m, Y = m }");
    assertThat(InvasionPredictions.invasion(ring.at(0), 0, 1))
        .isPresent()
        .isEqualTo(InvasionPredictions.invasion(Models.pointModel(GRID, "space.size = [3]"), 0, 1));
  }
}
