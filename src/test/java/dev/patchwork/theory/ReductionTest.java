package dev.patchwork.theory;

import static dev.patchwork.theory.Models.network;
import static dev.patchwork.theory.Models.pointModel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.patchwork.model.PointModel;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The general reduction against closed forms, which hold to first order in the cost. */
class ReductionTest {
  private static final double B = 6.94e-6;
  private static final double KAPPA = 1e-6;

  private static DiffusionReduction reduce(PointModel pointModel, int first, int second)
      throws BrokenAssumption {
    return new DiffusionReduction(SpatialCompetition.habitat(pointModel), first, second);
  }

  /** The stationary count of a type that pays this cost and produces at this rate. */
  private static double size(double area, double cost, double p) {
    return area * B * (1 - cost) * 0.002 / (KAPPA * 0.002 - 1.58e-5 * p);
  }

  private static double invades(double s, double residents) {
    return s == 0 ? 1 / (residents + 1) : Math.expm1(s / (residents + 1)) / Math.expm1(s);
  }

  /** Cost × area stays fixed, so selection keeps its strength while the cost goes to zero. */
  @ParameterizedTest
  @ValueSource(doubles = {0.06, 0.006, 0.0006, 0.00006})
  void publicGoodAndHyperproducerConvergeAtFirstOrder(double cost) {
    double area = 0.24 / cost;
    PointModel pointModel =
        pointModel(
            Models.PUBLIC_GOOD,
            "invasion.types = [X, Y, U], parameters { cost = " + cost + ", area = " + area + " }");
    double[] costs = {cost, 0, 0, 1.3 * cost};
    double[] production = {1e-4, 0, 0, 1.1e-4};
    for (int mutant : new int[] {0, 1, 3}) {
      for (int resident : IntStream.of(0, 1, 3).filter(type -> type != mutant).toArray()) {
        double s = (costs[mutant] - costs[resident]) * B * area / KAPPA;
        double expected = invades(s, size(area, costs[resident], production[resident]));
        assertThat(InvasionPredictions.invasion(pointModel, mutant, resident).orElseThrow())
            .isCloseTo(expected, withinPercentage(100 * cost));
      }
    }
  }

  @Test
  void withoutACostTheManifoldAndItsDriftAreExact() throws BrokenAssumption {
    PointModel pointModel = pointModel(Models.YEAST, "parameters.cost = 0");
    double kx = size(1, 0, 1e-4);
    double ky = size(1, 0, 0);
    assertThat(InvasionPredictions.manifold(pointModel, 0, 1))
        .hasSizeGreaterThan(20)
        .allSatisfy(n -> assertThat(n[0] / kx + n[1] / ky).isCloseTo(4, within(1e-8)));
    DiffusionReduction reduction = reduce(pointModel, 0, 1);
    for (double share : new double[] {0.1, 0.5, 0.9}) {
      DiffusionReduction.Point point = reduction.at(share);
      double x = point.state()[0] / 4;
      double push = 2 * (kx - ky) * (kx * ky + (kx - ky) * x) / Math.pow(kx * ky, 2);
      assertThat(point.noise()).isCloseTo(B * x * (1 - x / kx) * push, withinPercentage(1e-3));
      assertThat(point.deterministic()).isZero();
      assertThat(reduction.fixation(0, share)).isCloseTo(share, within(1e-9));
    }
  }

  @Test
  void theDeterministicDriftIsLogisticInTheCost() throws BrokenAssumption {
    DiffusionReduction.Point point =
        reduce(pointModel(Models.YEAST, "parameters.cost = 1e-4"), 0, 1).at(0.4);
    double x = point.state()[0];
    assertThat(point.deterministic())
        .isCloseTo(-1e-4 * B * x * (1 - x / size(4, 0, 1e-4)), withinPercentage(0.05));
  }

  @Test
  void aTinyProbabilityKeepsItsDigits() {
    PointModel pointModel = pointModel(Models.YEAST, "parameters { cost = 1e-4, area = 4e5 }");
    double s = 1e-4 * B * 4e5 / KAPPA;
    assertThat(Math.log(InvasionPredictions.invasion(pointModel, 0, 1).orElseThrow()))
        .isCloseTo(Math.log(invades(s, size(4e5, 0, 0))), within(s * 1e-4));
    assertThat(InvasionPredictions.invasion(pointModel, 1, 0).orElseThrow())
        .isCloseTo(invades(-s, size(4e5, 1e-4, 1e-4)), withinPercentage(0.05));
  }

  /** The second row has θ = 0, and in the last θ's denominator is 0. */
  @ParameterizedTest
  @CsvSource({"1, 0, 0.5", "1, 1, 0.5", "0.5, 0, 0.5", "0.5, 1, 0.5", "3, 1, 0.5"})
  void lotkaVolterraConvergesAtFirstOrder(double d1, double strength, double c1)
      throws BrokenAssumption {
    for (double area : new double[] {50, 5000, 500_000}) {
      double cost = strength / area;
      String values =
          "parameters { d1 = %s, b1 = %s, c1 = %s, area = %s }"
              .formatted(d1, d1 + 1 - cost, c1, area);
      DiffusionReduction reduction = reduce(pointModel(Models.LOTKA_VOLTERRA, values), 0, 1);
      for (double share : new double[] {0.02, 0.5, 0.9}) {
        assertThat(reduction.fixation(0, share))
            .isCloseTo(lotkaVolterra(share, d1, 1 / c1, strength), within(cost / 2 + 2e-6));
      }
    }
  }

  /** For g = d2 = K2 = 1, with strength = R²·ε. */
  private static double lotkaVolterra(double share, double d1, double k1, double strength) {
    double denominator = d1 + 1 - 2 * k1;
    if (denominator == 0) {
      double s = k1 * strength / (d1 + 1);
      return Math.expm1(s * share / (k1 * (1 - share) + share)) / Math.expm1(s);
    }
    double theta = 1 + k1 * strength / denominator;
    double here = logBase(share, d1, k1);
    double end = logBase(1, d1, k1);
    return theta == 0 ? here / end : Math.expm1(-theta * here) / Math.expm1(-theta * end);
  }

  private static double logBase(double f, double d1, double k1) {
    return Math.log(k1 / (d1 + 1) * (d1 * (1 - f) + f + 1) / (k1 * (1 - f) + f));
  }

  @Test
  void aMoranProcessHasItsKnownFixationProbability() {
    String moran = network("X, Y", "X + Y -> 2 X @ 1.01 * X * Y", "X + Y -> 2 Y @ X * Y");
    PointModel pointModel =
        pointModel(moran, "invasion.types = [X, Y], initial { X = 50, Y = 50 }");
    assertThat(InvasionPredictions.invasion(pointModel, 0, 1).orElseThrow())
        .isCloseTo((1 - 1 / 1.01) / (1 - Math.pow(1.01, -101)), withinPercentage(0.01));
    assertThat(InvasionPredictions.invasion(pointModel, 1, 0).orElseThrow())
        .isCloseTo((1 - 1.01) / (1 - Math.pow(1.01, 101)), withinPercentage(0.01));
  }

  /** By symmetry each of the five residents and the mutant is as likely to take over. */
  @Test
  void aNeutralMutantIsOneMoreIndividual() {
    String moran = network("X, Y", "X + Y -> 2 X @ X * Y", "X + Y -> 2 Y @ X * Y");
    assertThat(
            InvasionPredictions.invasion(
                pointModel(moran, "invasion.types = [X, Y], initial.X = 5"), 0, 1))
        .hasValueCloseTo(1.0 / 6, within(1e-9));
    PointModel logistic = pointModel(Models.LOTKA_VOLTERRA, "parameters { c1 = 1, area = 20 }");
    assertThat(InvasionPredictions.invasion(logistic, 0, 1))
        .hasValueCloseTo(1.0 / 21, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-20, 1e20})
  void theUnitOfTheEnvironmentDoesNotMatter(double unit) {
    String model =
        network(
            "X, Y, Q",
            "X -> 2 X @ X * (0.99 + Q / (u + Q))",
            "Y -> 2 Y @ Y * (1 + Q / (u + Q))",
            "X -> 0 @ X * (X + Y) / 100",
            "Y -> 0 @ Y * (X + Y) / 100",
            "0 -> Q @ u * X / 10",
            "Q -> 0 @ 20 * Q * (1 + Q / u)");
    String rest =
        "invasion.types = [X, Y], run { method = ode, max-count = 1e30 }, parameters.u = ";
    assertThat(InvasionPredictions.invasion(pointModel(model, rest + unit), 0, 1))
        .hasValueCloseTo(
            InvasionPredictions.invasion(pointModel(model, rest + 1), 0, 1).orElseThrow(),
            within(1e-9));
  }

  @Test
  void massActionSparesAnIndividualItsOwnCrowding() {
    String spelt =
        network(
            "X, Y",
            "X -> 2 X @ X",
            "Y -> 2 Y @ Y",
            "X -> 0 @ X * (0.001 * (X - 1) + 0.003 * Y)",
            "Y -> 0 @ Y * (0.001 * X + 0.003 * (Y - 1))");
    String massAction =
        """
        species = [X, Y]
        reactions = [
          { equation = "X -> 2 X", rate = 1 }, { equation = "Y -> 2 Y", rate = 1 }
          { equation = "2 X -> X", rate = 0.002 }, { equation = "X + Y -> Y", rate = 0.003 }
          { equation = "2 Y -> Y", rate = 0.006 }, { equation = "X + Y -> X", rate = 0.001 }
        ]
        """;
    String types = "invasion.types = [X, Y]";
    assertThat(InvasionPredictions.invasion(pointModel(massAction, types), 0, 1).orElseThrow())
        .isCloseTo(
            InvasionPredictions.invasion(pointModel(spelt, types), 0, 1).orElseThrow(),
            withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.6e-4, 1.13e-4, 2e-4})
  void rareMigrationMatchesItsClosedForm(double cost) {
    PointModel pointModel =
        pointModel(
            Models.YEAST + Models.GRID,
            "space.size = [4, 4], parameters { area = 2000, m = 1e-11, cost = " + cost + " }");
    double s = cost * B * 2000 / KAPPA;
    double nx = size(2000, cost, 1e-4);
    double ny = size(2000, 0, 0);
    double w = nx * invades(s, ny) / (ny * invades(-s, nx));
    double x = invades(s, ny) * (1 - 1 / w) / (1 - Math.pow(w, -16));
    // Each patch adds a factor w, with its error of first order in the cost.
    double percent = 100 * 16 * cost;
    double y = invades(-s, nx) * (1 - w) / (1 - Math.pow(w, 16));
    assertThat(InvasionPredictions.invasion(pointModel, 0, 1).orElseThrow())
        .isCloseTo(x, withinPercentage(percent));
    assertThat(InvasionPredictions.invasion(pointModel, 1, 0).orElseThrow())
        .isCloseTo(y, withinPercentage(percent));
    assertThat(InvasionPredictions.advantage(pointModel, 0, 1, true).orElseThrow())
        .isCloseTo(Math.log(x / y), within(0.002));
    assertThat(InvasionPredictions.advantage(pointModel, 0, 1, false).orElseThrow())
        .isCloseTo(Math.log(invades(s, ny) / invades(-s, nx)), within(0.001));
  }
}
