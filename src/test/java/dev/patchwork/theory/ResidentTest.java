package dev.patchwork.theory;

import static dev.patchwork.theory.Models.network;
import static dev.patchwork.theory.Models.pointModel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.model.InputException;
import dev.patchwork.model.PointModel;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResidentTest {
  private static final String TYPES = "invasion.types = [X, Y]";

  @Test
  void publicGoodStatesMatchTheirFormulas() {
    PointModel pointModel =
        pointModel(Models.YEAST + Models.GRID, "space.size = [4, 4], initial { X = 1, Y = 9 }");
    double producers = 4 * 6.94e-6 * 0.98 * 0.002 / (1e-6 * 0.002 - 1.58e-5 * 1e-4);
    assertThat(ResidentSolver.of(pointModel, 0))
        .containsExactly(new double[] {producers, 0, producers * 0.05, 0}, within(1e-8));
    assertThat(ResidentSolver.of(pointModel, 1))
        .containsExactly(new double[] {0, 27.76, 0, 0}, within(1e-8));
  }

  @Test
  void stiffnessIsNoObstacle() {
    PointModel pointModel = pointModel(Models.YEAST, "parameters { p = 1e5, delta = 2e6 }");
    assertThat(ResidentSolver.of(pointModel, 0)[0]).isCloseTo(27.76 * 0.98 / 0.21, within(1e-6));
  }

  @Test
  void aConservedTotalIsKept() {
    String model =
        network("X, Y, S", "S + X -> 2 X @ S * X / 250", "X -> S @ X", "Y -> S @ Y") + TYPES;
    for (String start : List.of("initial { S = 990, X = 4, Y = 6 }", "initial.S = 1000")) {
      assertThat(ResidentSolver.of(pointModel(model, start), 0))
          .containsExactly(new double[] {750, 0, 250}, within(1e-5));
    }
    assertThatThrownBy(() -> ResidentSolver.of(pointModel(model, "initial.S = 200"), 0))
        .hasMessageContaining("dies out");
  }

  @Test
  void aStateAboveAnAlleeThresholdIsFound() {
    String model =
        network("X, Y", "X -> 2 X @ 220 * X^2", "X -> 0 @ 4000 * X + X^3", "Y -> 0 @ Y") + TYPES;
    assertThat(ResidentSolver.of(pointModel(model), 0)[0]).isCloseTo(200, within(1e-7));
  }

  @Test
  void saysWhyThereIsNone() {
    assertNone(pointModel(Models.YEAST, "parameters.p = 9.5e-4"), "grows without bound");
    assertNone(pointModel(Models.LOTKA_VOLTERRA, "parameters.d1 = 3"), "dies out");
    assertNone(pointModel(network("X, Y", "X -> 2 X @ X", "X -> 0 @ X"), TYPES), "does not return");
    String neutral = network("X, Y, R", "R -> 2 R @ R", "X + R -> 2 X @ X * R / 50", "X -> 0 @ X");
    assertNone(pointModel(neutral, TYPES, "initial { X = 20, R = 20 }"), "cycle");
    String enriched =
        network(
            "X, Y, R",
            "R -> 2 R @ R",
            "R -> 0 @ R * R / 1000",
            "X + R -> 2 X @ 2 * X * R / (100 + R)",
            "X -> 0 @ X");
    assertNone(pointModel(enriched, TYPES, "initial { X = 20, R = 20 }"), "cycle");
  }

  private static void assertNone(PointModel pointModel, String fate) {
    assertThatThrownBy(() -> ResidentSolver.of(pointModel, 0))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("X has no stable stationary state", fate);
  }

  @Test
  void unlikePatchesEachGetTheirOwnCounts() {
    String sink =
        "space { lattice = square, size = [2], boundary = reflecting }, movement.X = 0.5\n"
            + "patches = [{ where = \"patch == 1\", parameters { b1 = 0, c1 = 0 } }]";
    // The sink holds a third of the source's count, which costs the source a third of its growth.
    assertThat(ResidentSolver.of(pointModel(Models.LOTKA_VOLTERRA, sink), 0))
        .containsExactly(new double[] {200.0 / 3, 0, 200.0 / 9, 0}, within(1e-4));
    assertNone(pointModel(Models.LOTKA_VOLTERRA, sink, "parameters.b1 = 1.2"), "dies out");
    assertNone(pointModel(Models.LOTKA_VOLTERRA, sink, "parameters.c1 = 0"), "grows without bound");
  }
}
