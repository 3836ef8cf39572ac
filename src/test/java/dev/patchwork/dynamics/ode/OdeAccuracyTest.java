package dev.patchwork.dynamics.ode;

import static dev.patchwork.dynamics.ode.OdeTest.run;
import static dev.patchwork.theory.Models.network;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Negative rates, units of amount, and changes that are far briefer than a step. */
@Timeout(60)
class OdeAccuracyTest {
  private static final String RISING = "0 -> R @ 100";

  @Test
  void aNegativeRateRunsBackwardsWithAWarning() {
    String logistic = network("N", "N -> 2 N @ N * (1 - N)");
    OdeSolver.End above = run(logistic, "initial.N = 1.8, run.until = 2");
    assertThat(above.states()[0]).isCloseTo(1 / (1 - 4.0 / 9 * Math.exp(-2)), within(1e-9));
    assertThat(above.warnings()).singleElement().asString().contains("'r0'", "at time 0;");
    assertThat(run(logistic, "initial.N = 0.1, run.until = 1000").warnings()).isEmpty();

    String never = "outcomes = [{ when = \"N > 5\" }]";
    assertThat(run(logistic, "initial.N = 1.8", never).time()).isBetween(10.0, 30.0);
  }

  @Test
  void aBriefNegativeRateIsNoticed() {
    String dip = network("R, N", RISING, "0 -> N @ (R - 5000) * (R - 5001)");
    assertThat(run(dip, "run.until = 100").warnings())
        .singleElement()
        .asString()
        .contains("'r1'", "at time 50;");
  }

  @Test
  void aReactionThatRunsBackwardsTakesNoMoreThanThereIs() {
    assertThat(run(network("X, Y", "X -> Y @ -5"), "initial.Y = 3, run.until = 9").states())
        .containsExactly(new double[] {3, 0}, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-20, 1, 1e20})
  void nothingDependsOnTheUnit(double unit) {
    String scaled = "parameters.u = " + unit;
    String chain = network("A, B, C", "A -> B @ A", "B -> C @ 2 * B") + "initial.A = u\n" + scaled;
    double[] end = run(chain, "run.until = 20").states();
    assertThat(end[0] / unit).isCloseTo(Math.exp(-20), withinPercentage(1e-5));
    assertThat(end[1] / unit).isCloseTo(Math.exp(-20) - Math.exp(-40), withinPercentage(1e-5));

    assertThat(run(chain, "outcomes = [{ when = \"A == u / 3\" }]").time())
        .isCloseTo(Math.log(3), within(1e-8));
    assertThat(run(chain, "outcomes = [{ when = \"A < u / 1e11\" }]").time())
        .isCloseTo(Math.log(1e11), within(1e-6));
    assertThat(run(chain, "outcomes = [{ when = \"A > 2 * u\" }]").states()[2] / unit)
        .isCloseTo(1, within(1e-8));
    String jump = "outcomes = [{ when = \"u * floor(2 * A / u) == u / 2\" }]";
    assertThat(run(chain, jump, "run.until = 2").outcome()).isEqualTo(-1);

    OdeSolver.End lost = run(chain, "outcomes = [{ when = \"A == 0\" }]");
    assertThat(lost.time()).isCloseTo(Math.log(1e9), within(1e-6));
    assertThat(lost.warnings()).singleElement().asString().contains("A only decays");

    String pulse =
        network("R, N", "0 -> R @ u", "0 -> N @ u * exp(-(R / u - 50)^2)") + "run.until = 100";
    assertThat(run(pulse, scaled).states()[1] / unit).isCloseTo(Math.sqrt(Math.PI), within(1e-8));

    OdeSolver.End drained =
        run(
            network("A", "A -> 0 @ 4 * u"),
            scaled,
            "initial.A = u, outcomes = [{ when = \"!A\" }]");
    assertThat(drained.time()).isCloseTo(0.25, within(1e-8));
    assertThat(drained.warnings()).isEmpty();
  }

  @Test
  void aPopulationComesBackFromADeepTrough() {
    String model = network("X, T", "0 -> T @ 1", "X -> 2 X @ T * X", "X -> 0 @ 7 * X");
    assertThat(run(model, "initial.X = 1e7, run.until = 14").states()[0])
        .isCloseTo(1e7, withinPercentage(1e-5));
  }

  /** Each pulse with its area in units of R, for a width of 1. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "if(R > 5500 && R < 5500 + w, 1, 0); 1",
        "abs(R - 5500) < w; 2",
        "(R - 5500)^2 < w^2; 2",
        "floor((R - 5500) / w) == 0; 1",
        "max(0, 1 - abs(R - 5500) / w); 1",
        "sqrt(max(0, 1 - ((R - 5500) / w)^2)); 1.5707963268",
        "exp(-((R - 5500) / w)^2); 1.7724538509",
        "2^(-abs(R - 5500) / w); 2.8853900818",
        "1 / (1 + ((R - 5500) / w)^8); 2.0523443059",
        "1 / (1 + exp((5500 - R) / w)) / (1 + exp((R - 5500) / w)); 1"
      })
  void aPulseIsNotSteppedOver(String pulse, double area) {
    String model = network("R, N", RISING, "0 -> N @ 100 * (" + pulse + ")");
    for (double width : new double[] {100, 0.1, 1e-5}) {
      for (double start : new double[] {0, width}) {
        String values = "run.until = 100, parameters.w = " + width + ", initial.N = " + start;
        assertThat(run(model, values).states()[1] - start)
            .as(values)
            .isCloseTo(area * width, withinPercentage(1e-2));
      }
    }
  }

  @Test
  void eachPatchHasItsOwnPulse() {
    String model = network("R, N", RISING, "0 -> N @ if(R > 5000 && R < 5000.01, 1e4, 0)");
    double[] end =
        run(model, "space.size = [60], initial.R = \"7 * patch\", run.until = 100").states();
    for (int patch = 0; patch < 60; patch++) {
      assertThat(end[2 * patch + 1]).isCloseTo(1, within(1e-6));
    }
  }

  @Test
  void aPulseOfMovementMovesItsShare() {
    OdeSolver.End end =
        run(
            network("R, X", RISING),
            "space { lattice = complete, size = [2] }, run.until = 100",
            "initial.X = \"100 * patch\", movement.X = \"if(R > 5000 && R < 5000.01, 5000, 0)\"");
    assertThat(end.states()[1]).isCloseTo(50 * (1 - 1 / Math.E), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "abs(R - 5500) < 1e-3",
        "(R - 5500)^2 <= 1e-6",
        "exp(-((R - 5500) * 1000)^2) > exp(-1)",
        "max(0, 1e-3 - abs(R - 5500))"
      })
  void aBriefConditionIsMet(String condition) {
    String model = network("R, N", RISING) + "run.until = 100\n";
    assertThat(run(model, "outcomes = [{ when = \"" + condition + "\" }]").time())
        .isCloseTo(54.99999, within(1e-9));
    String count = "interventions = [{ when = \"" + condition + "\", set.N = \"N + 1\" }]";
    double[] end = run(model, count, "space.size = [20], initial.R = patch").states();
    for (int patch = 0; patch < 20; patch++) {
      assertThat(end[3 * patch + 1]).isEqualTo(1);
    }
  }

  @Test
  void aCountThatGrazesAThresholdMeetsIt() {
    // B = t·exp(−t) peaks at 1/e.
    String model = network("A, B", "A -> B @ A", "B -> 0 @ B");
    String peak = "outcomes = [{ when = \"B > exp(-1) - 1e-8\" }]";
    assertThat(run(model, "initial.A = 1, run.until = 5", peak).time()).isCloseTo(1, within(1e-3));
  }

  /** A and B are equal but for rounding, so each of these runs along its own switch. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "min(A, B); 1",
        "if(A > B, A, B); 1",
        "A + abs(A - B); 1",
        "A * max(A / (A + B), 0.5); 0.5",
        "A + max(0, 1 - A - C); 1",
        "A - B; 0"
      })
  void aRateMayStayOnItsSwitch(String rate, double total) {
    String model =
        network(
            "A, B, C, N", "A -> C @ A", "B -> 0 @ B / 3", "B -> 0 @ 2 * B / 3", "0 -> N @ " + rate);
    OdeSolver.End end = run(model, "initial { A = 1, B = 1 }, run.until = 5");
    assertThat(end.states()[3]).isCloseTo(total * (1 - Math.exp(-5)), within(1e-8));
    assertThat(end.warnings()).isEmpty();
  }

  @Test
  void aFrequencyNeedsNoValueInAnEmptyPatch() {
    double[] end =
        run(
                network("S, I", "S -> I @ S * I / (S + I)"),
                "space.size = [30], movement = 1, run.until = 3",
                "initial { S = \"90 * (patch == 0)\", I = \"10 * (patch == 0)\" }")
            .states();
    assertThat(end[21] / (end[20] + end[21])).isCloseTo(1 / (1 + 9 * Math.exp(-3)), within(1e-7));
  }

  private static final String DIP =
      """
      species = [N], parameters { b = 0, d = 1 }, initial.N = 1000
      reactions = [{ equation = "N -> 2 N", rate = b }, { equation = "N -> 0", rate = d }]
      """;

  @ParameterizedTest
  @ValueSource(ints = {50, 600})
  void aCountComesBackFromAnyDepth(int turn) {
    OdeSolver.End end =
        run(
            DIP,
            "interventions = [{ at = "
                + turn
                + ", set { b = 1, d = 0 } }], run.until = "
                + 2 * turn);
    assertThat(end.states()[0]).isCloseTo(1000, within(1e-2));
    assertThat(end.warnings()).isEmpty();
  }

  @Test
  void aReturnFromBeyondTheDoublesIsRefused() {
    assertThat(run(DIP, "run.until = 900").warnings()).isEmpty();
    assertThatThrownBy(
            () -> run(DIP, "interventions = [{ at = 800, set { b = 1, d = 0 } }], run.until = 900"))
        .hasMessageContaining("N could grow again");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void roundingDecidesNoTie(int rate) {
    String rising =
        "species = [X], reactions = [{ equation = \"0 -> X\", rate = "
            + rate
            + " }], run.until = 15";
    String reaches = "{ name = reaches, when = \"X >= " + 10 * rate + "\" }";
    String exceeds = "{ name = exceeds, when = \"X > " + 10 * rate + "\" }";
    for (String reset : List.of("at = 10", "when = \"X >= " + 10 * rate + "\"")) {
      String intervention = "interventions = [{ " + reset + ", set.X = 0 }]";
      assertThat(run(rising, intervention, "outcomes = [" + reaches + "]").outcome()).isZero();
      assertThat(run(rising, intervention, "outcomes = [" + exceeds + "]").outcome()).isEqualTo(-1);
    }
    String outcome = "outcomes = [" + reaches + "]";
    assertThat(run(rising, outcome, "run.until = 10").outcome()).isZero();
    assertThat(run(rising, outcome, "interventions = [{ at = 10, set.X = 500 }]").states()[0])
        .isEqualTo(500);
    assertThat(run(rising, "outcomes = [" + exceeds + ", " + reaches + "]").outcome()).isEqualTo(1);
  }
}
