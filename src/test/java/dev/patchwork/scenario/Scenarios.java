package dev.patchwork.scenario;

import dev.patchwork.Layered;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import java.util.List;
import java.util.Map;

/** Loads scenarios from text, for the tests of this package. */
final class Scenarios {
  /** A valid scenario on four lines, which later keys override. */
  static final String BASE =
      """
      parameters { birth = 1, death = 0.5 }
      species = [X, Y]
      reactions = [{ equation = "X -> 2 X", rate = birth }, { equation = "X -> 0", rate = death }]
      run { until = 10, seed = 1 }
      """;

  static final String YEAST =
      """
      description = "Producers </script> \\"take\\" over"
      time-unit = seconds
      parameters {
        bx = "b * (1 - cost)"
        area = 4, b = 6.94e-6, cost = 0.02, r = 1.58e-5, kappa = 1e-6, p = 1e-4, delta = 0.002
        m = 3.7e-5, D = 2.22e-5
      }
      species = [X, Y, Q]
      reactions = [
        { name = x-birth, equation = "X -> 2 X", propensity = "X * (bx + r * Q / area)" }
        { name = x-death, equation = "X -> 0",   propensity = "kappa * X * (X + Y) / area" }
        { name = produce, equation = "X -> X + Q", rate = p }
        { equation = "Q -> 0", rate = delta }
      ]
      space { lattice = square, size = [100, 100], boundary = periodic }
      movement { X = m, Y = m, Q = D }
      initial { X = 1, Y = 1 }
      patches = [{ where = "row < 5", initial { X = 7 }, parameters { area = 8 } }]
      interventions = [{ every = 2 days, keep { X = 0.1 } }]
      sweep { p { from = 1e-5, to = 1e-4, steps = 10 }, cost = [0, 0.02] }
      run { until = 253 days, every = 1 day, method = split, window = 1000 }
      """;

  static final String LOTTERY =
      """
      parameters.mortality = 0.3
      lottery {
        territories = 1000
        types = [{ name = A, b = 1, c = 1, d = 0.3 }, { name = B, b = 0.7, c = 2, d = mortality }]
      }
      initial { A = 500, B = 10 }
      run { until = 20, every = 10 }
      """;

  private Scenarios() {}

  static Scenario load(String text, String... overrides) {
    return Layered.load("s.conf", new ScenarioSource(text, Map.of()), List.of(overrides));
  }

  static double[] start(Scenario scenario, int patch) {
    PointModel pointModel = scenario.at(0);
    double[] state = new double[pointModel.width()];
    pointModel.initialise(patch, state, 0);
    return state;
  }
}
