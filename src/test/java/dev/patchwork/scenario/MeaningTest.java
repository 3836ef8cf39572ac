package dev.patchwork.scenario;

import static dev.patchwork.scenario.Scenarios.BASE;
import static dev.patchwork.scenario.Scenarios.YEAST;
import static dev.patchwork.scenario.Scenarios.load;
import static dev.patchwork.scenario.Scenarios.start;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.Sweep;
import dev.patchwork.model.space.CompleteGraph;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.scenario.description.ModelDescription;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeaningTest {
  private static Reaction reaction(String equation) {
    Scenario scenario = load(BASE + "reactions = [{ equation = \"" + equation + "\", rate = 2 }]");
    return ((ReactionNetwork) scenario.population()).reactions().get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "2X->Y, 2 X -> Y, 72, 81",
    "X + X -> Y, 2 X -> Y, 72, 81",
    "X → ∅, X -> 0, 18, 18",
    "X ->, X -> 0, 18, 18",
    "-> X, 0 -> X, 2, 2",
    "3 * X + 2 Y --> X, 3 X + 2 Y -> X, 1008, 1944"
  })
  void massActionCountsCombinations(String written, String shown, double exact, double limit) {
    Reaction reaction = reaction(written);
    double[] counts = {9, 4};
    assertThat(reaction.equation()).isEqualTo(shown);
    assertThat(reaction.propensity().evaluate(counts, 0, counts)).isEqualTo(exact);
    assertThat(reaction.limit().evaluate(counts, 0, counts)).isEqualTo(limit);
  }

  @Test
  void changesAreNet() {
    assertThat(reaction("X + Y -> X + 3 Y").changes()).containsExactly(new Reaction.Change(1, 2));
  }

  @Test
  void usersNamesWin() {
    Scenario scenario =
        load(
            """
            parameters { lambda = "gamma * pi", gamma = 2, pi = 3, Sa = 4, infection = 5, class = 6
              β = 7, row = 8, time = 9 }
            species = [E, I, e, S]
            initial { E = lambda, I = "Sa + infection + class", e = β, S = "row + time" }
            run.until = 0
            """);
    assertThat(start(scenario, 0)).containsExactly(6, 15, 7, 17);
  }

  @Test
  void convertsTimesInDecimal() {
    assertThat(load(YEAST).until()).isEqualTo(253 * 86400);
    assertThat(load(YEAST, "run.every=1.1 h").run().every()).hasValue(3960);
    assertThat(load(BASE, "time-unit=days", "run.until=36 hours").until()).isEqualTo(1.5);
    assertThat(load(BASE, "output.checkpoint-every=50ms").output().checkpointEvery())
        .isEqualTo(Duration.ofMillis(50));
  }

  @Test
  void sweepsHitRoundValues() {
    Sweep sweep =
        load(BASE
                + "sweep { birth { from = 0, to = 0.4, steps = 5 }, death { from = 1e-5, to = 0.01, steps = 4, scale = log } }")
            .sweep();
    assertThat(sweep.axes().get(0).values()).containsExactly(0.0, 0.1, 0.2, 0.3, 0.4);
    assertThat(sweep.axes().get(1).values()).containsExactly(1e-5, 1e-4, 1e-3, 1e-2);
  }

  @Test
  void sizesAreRowsColumnsAndLayers() {
    assertThat(load(BASE, "space.size=[7]").space())
        .isEqualTo(new Lattice(Lattice.Shape.SQUARE, 1, 7, 1, true));
    assertThat(load(BASE, "space.size=[2,3,4]", "space.boundary=reflecting").space())
        .isEqualTo(new Lattice(Lattice.Shape.SQUARE, 2, 3, 4, false));
    assertThat(load(BASE, "space={ lattice = complete, size = [9] }").space())
        .isEqualTo(new CompleteGraph(9));
  }

  @Test
  void rulesApplyInOrder() {
    Scenario scenario =
        load(
            BASE
                + """
                space.size = [3, 4], initial { X = column, Y = "10 * birth" }
                patches = [{ where = "row > 0", parameters.birth = 2 }, { where = "patch == 7", initial.Y = 1 }]
                """);
    assertThat(start(scenario, 2)).startsWith(2, 10);
    assertThat(start(scenario, 5)).startsWith(1, 20);
    assertThat(start(scenario, 7)).startsWith(3, 1);
  }

  @Test
  void interventionsHaveTheirTimesAndNames() {
    Scenario scenario =
        load(
            BASE
                + """
                interventions = [
                  { every = 2, keep.X = 0.5 }, { every = 2, at = 0.5, keep.X = 0.5 }
                  { at = [3, 1], set { X = time, birth = 0 } }
                ]
                """);
    assertThat(scenario.model().interventions())
        .extracting(Intervention::trigger)
        .containsExactly(
            new Intervention.Every(2, 2),
            new Intervention.Every(0.5, 2),
            new Intervention.At(List.of(1.0, 3.0)));
    assertThat(scenario.model().interventions())
        .extracting(Intervention::name)
        .containsExactly("thin X", "thin X (2)", "set X birth");
  }

  @Test
  void maxCountLeavesRoomForTheStartAndForEveryTerritory() {
    assertThat(load(BASE).model().numerics().maxCount()).isEqualTo(1e8);
    assertThat(load(BASE, "initial.X=2147483647").model().numerics().maxCount())
        .isEqualTo(21474836470.0);
    assertThat(load(Scenarios.LOTTERY, "lottery.territories=1e9").model().numerics().maxCount())
        .isEqualTo(1e9);
  }

  @Test
  void deterministicMethodsTakeRealCounts() {
    assertThat(start(load(BASE, "initial.X=0.5", "run.method=ode"), 0)).startsWith(0.5);
  }

  @Test
  void substitutionsAndAppendsWork() {
    String more = "reactions += { equation = \"Y -> 0\", rate = ${parameters.death} }\n";
    assertThat(((ReactionNetwork) load(BASE + more.repeat(20)).population()).reactions())
        .hasSize(22);
  }

  @Test
  void warnsOfARuleThatAppliesNowhere() {
    Scenario scenario =
        load(YEAST, "patches=[{ where = \"row == 99\" }, { where = \"row == 100\" }]");
    assertThat(ScenarioLoader.warnings(scenario))
        .singleElement()
        .asString()
        .contains("patches[1] applies to no patch");
  }

  @Test
  void describesEveryRateLaw() {
    assertThat(ModelDescription.of(load(YEAST, "sweep=null")))
        .contains(
            "  bx = b * (1 - cost) = 6.8012e-6",
            "  x-death: X -> 0  at  kappa * X * (X + Y) / area",
            "  produce: X -> X + Q  at  p * X",
            "Space: square lattice, 100 x 100, periodic, 10000 patches",
            "  where row < 5: area = 8, X = 7");
    assertThat(ModelDescription.of(load(Scenarios.LOTTERY)))
        .contains("  B: b = 0.7, c = 2, d = mortality");
  }
}
