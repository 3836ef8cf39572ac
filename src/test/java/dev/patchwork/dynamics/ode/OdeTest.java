package dev.patchwork.dynamics.ode;

import static dev.patchwork.theory.Models.network;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.theory.Models;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class OdeTest {
  private static final String DECAY = network("X", "X -> 0 @ X");
  private static final String FILLING = network("X, N", "0 -> X @ 3");

  /** Keeps the states at the given times. */
  private static final class Samples implements OdeSolver.Observer {
    final List<double[]> states = new ArrayList<>();
    final double[] times;
    double abortAfter = Double.POSITIVE_INFINITY;

    Samples(double... times) {
      this.times = times;
    }

    @Override
    public double next() {
      return states.size() < times.length ? times[states.size()] : Double.POSITIVE_INFINITY;
    }

    @Override
    public void at(double time, double[] now) {
      assertThat(time).isEqualTo(next());
      states.add(now.clone());
    }

    @Override
    public boolean proceed(double time) {
      return time < abortAfter;
    }

    double[] first() {
      return states.stream().mapToDouble(state -> state[0]).toArray();
    }
  }

  private static TrialSetup setup(String text, String... more) {
    return Models.setup(text + "\nrun.method = ode", more);
  }

  static OdeSolver.End run(String text, String... more) {
    return OdeSolver.run(setup(text, more), new Samples(0));
  }

  @Test
  void cheatsWinOnTheYeastGrid() {
    double[] end =
        run(
                Models.PUBLIC_GOOD + Models.GRID,
                "space.size = [100, 100], parameters { m = 3.7e-5, D = 2.22e-5 }",
                "initial { X = 1, Y = 1 }, run.until = 253 days")
            .states();
    assertThat(end).hasSize(40_000);
    assertThat(end[39_996]).isCloseTo(1.322182, within(1e-6));
    assertThat(end[39_997]).isCloseTo(27.476749, within(1e-6));
  }

  @Test
  void samplesFollowTheLogisticCurveAndLeaveTheResultAlone() {
    TrialSetup setup =
        setup(network("X", "X -> 2 X @ X * (1 - X / 10)"), "initial.X = 1, run.until = 60");
    Samples samples = new Samples(0, 0.3, 1, 2.5, 7, 60);
    OdeSolver.End end = OdeSolver.run(setup, samples);
    assertThat(samples.first())
        .containsExactly(
            DoubleStream.of(samples.times).map(t -> 10 / (1 + 9 * Math.exp(-t))).toArray(),
            within(1e-7));
    assertThat(OdeSolver.run(setup, new Samples(0)).states()).isEqualTo(end.states());
  }

  @Test
  void massActionTakesItsLargeCountForm() {
    OdeSolver.End end =
        run(
            "species = [X, Y], reactions = [{ equation = \"2 X -> Y\", rate = 1 }]",
            "initial.X = 9, run.until = 2");
    assertThat(end.states()[0]).isCloseTo(9.0 / 19, within(1e-8));
  }

  @Test
  void reactionsTakeNoMoreThanThereIs() {
    assertThat(run(network("X, Y", "X -> Y @ 5"), "initial.X = 3, run.until = 9").states())
        .containsExactly(new double[] {0, 3}, within(1e-7));
    String chain = network("X, Y, Z", "0 -> X @ 2", "X -> Y @ 5", "Y -> Z @ 4");
    assertThat(run(chain, "initial.X = 3, run.until = 10").states())
        .containsExactly(new double[] {0, 0, 23}, within(1e-6));
  }

  @Test
  void timedInterventionsShowInTheSampleOfTheirTime() {
    Samples samples = new Samples(0, 5, 6, 10);
    String refill = "interventions = [{ at = [5, 10], set.X = \"X + 10\" }]";
    OdeSolver.run(setup(DECAY, refill, "run.until = 10"), samples);
    assertThat(samples.first())
        .containsExactly(new double[] {0, 10, 10 / Math.E, 10 + 10 * Math.exp(-5)}, within(1e-8));
  }

  @Test
  void interventionsThinAndSetParametersInChosenPatches() {
    OdeSolver.End end =
        run(
            network("X", "X -> 0 @ k * X"),
            "parameters.k = 0, initial.X = 8, run.until = 3, space { lattice = square, size = [2] }",
            "interventions = [{ at = 1, where = \"patch == 1\", set.k = 1, keep.X = 0.5 }]");
    assertThat(end.states())
        .containsExactly(new double[] {8, 0, 4 * Math.exp(-2), 1}, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"X >= 10", "X > 10", "X == 10", "X > 10 && X < 10.000001"})
  void conditionsAreMetAtTheirTime(String condition) {
    OdeSolver.End stopped =
        run(FILLING, "outcomes = [{ name = full, when = \"" + condition + "\" }]");
    assertThat(stopped.outcome()).isZero();
    assertThat(stopped.time()).isCloseTo(10.0 / 3, within(1e-9));

    String harvest = "[{ when = \"" + condition + "\", set { X = 0, N = \"N + 1\" } }]";
    OdeSolver.End end = run(FILLING, "run.until = 21, interventions = " + harvest);
    assertThat(end.states()).startsWith(new double[] {3, 6}, within(1e-7));
  }

  @Test
  void aJumpPastAValueDoesNotEqualIt() {
    String outcome = "outcomes = [{ name = odd, when = \"2 * floor(X) == 3\" }]";
    assertThat(run(FILLING, outcome, "run.until = 2").outcome()).isEqualTo(-1);
  }

  @Test
  void extinctionIsReached() {
    String lost = "outcomes = [{ name = lost, when = \"X == 0\" }]";
    assertThat(run(network("X", "X -> 0 @ 5"), "initial.X = 3", lost).time())
        .isCloseTo(0.6, within(1e-8));
    OdeSolver.End decayed = run(DECAY, "initial.X = 1", lost);
    assertThat(decayed.outcome()).isZero();
    assertThat(decayed.time()).isCloseTo(Math.log(1e9), within(0.01));
    assertThat(decayed.states()).containsExactly(0);
  }

  @Test
  void outcomesSeeTotalsOverPatches() {
    String outcome = "outcomes = [{ name = full, when = \"X >= 36\" }]";
    assertThat(run(FILLING, outcome, "space { lattice = square, size = [2, 3] }").time())
        .isCloseTo(2, within(1e-9));
  }

  @Test
  @Tag("slow")
  void withoutAnEndTimeItStopsAtRestOrSaysThatThereIsNone() {
    String never = "outcomes = [{ name = never, when = \"X > 1e6\" }]";
    OdeSolver.End rest = run(Models.PUBLIC_GOOD, "initial { X = 1, Y = 1 }", never);
    assertThat(rest.outcome()).isEqualTo(-1);
    assertThat(rest.states()[1]).isCloseTo(27.76, within(1e-4));
    assertThat(run(DECAY, never).time()).isZero();

    String cycle = network("X, Y", "X -> 2 X @ X", "X + Y -> 2 Y @ X * Y / 50", "Y -> 0 @ Y");
    assertThatThrownBy(() -> run(cycle, "initial { X = 20, Y = 20 }", never))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("does not settle");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 -> X @ exp(1000) | 1 | 'r0' has propensity Infinity",
        "0 -> X @ X / X | 0 | 'r0' has propensity NaN",
        "0 -> X @ 1 + 0 * sqrt(5.55 - X) | 0 | NaN in patch 0 at time 5.5",
        "X -> 2 X @ X * X | 1 | run.max-count",
      })
  void failuresNameTheirCause(String reaction, double start, String message) {
    String initial = "initial.X = " + (int) Math.ceil(start);
    String scale = "interventions = [{ at = 0, set.X = " + start + " }]";
    assertThatThrownBy(() -> run(network("X", reaction), initial, scale, "run.until = 10"))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining(message);
  }

  @Test
  void stiffnessNamesTheQuickReaction() {
    String stiff = network("X, Y", "Y -> 0 @ Y", "0 -> X @ 1e12 * Y", "X -> 0 @ 1e12 * X");
    assertThatThrownBy(() -> run(stiff, "initial.Y = 5, run.until = 10"))
        .isInstanceOf(RunFailure.class)
        .hasMessageContainingAll("too stiff", "'r2'", "patch 0", "Y = ");
  }

  @Test
  void aQuickReactionThatRunsOutIsNoObstacle() {
    String model = network("A, B", "A -> 0 @ 1e15 * A / 3", "B -> 0 @ 0.1 * B");
    assertThat(run(model, "initial { A = 7, B = 3 }, run.until = 10").states())
        .containsExactly(new double[] {0, 3 / Math.E}, within(1e-8));
  }

  @Test
  void theObserverCanAbort() {
    Samples samples = new Samples(0);
    samples.abortAfter = 1;
    assertThat(OdeSolver.run(setup(DECAY, "initial.X = 5, run.until = 10"), samples).time())
        .isBetween(1.0, 2.0);
  }

  private static final String SPREADING =
      network("X", "X -> 0 @ 0")
          + "movement.X = 0.5, run { until = 1, method = ode }\n"
          + "patches = [{ where = \"patch == 0\", initial.X = 100 }]\n";

  @Test
  void movementOnARingFollowsItsFourierModes() {
    double[] end = run(SPREADING, "space { lattice = square, size = [5] }").states();
    for (int patch = 0; patch < 5; patch++) {
      double expected = 0;
      for (int mode = 0; mode < 5; mode++) {
        double angle = 2 * Math.PI * mode / 5;
        expected += 20 * Math.cos(angle * patch) * Math.exp(Math.cos(angle) - 1);
      }
      assertThat(end[patch]).isCloseTo(expected, within(1e-7));
    }
  }

  @Test
  void aLargeIslandModelMixesAtTheRightRate() {
    double[] end =
        run(SPREADING, "space { lattice = complete, size = [20000] }, movement.X = 5e-5").states();
    assertThat(end[7]).isCloseTo(0.005 * (1 - 1 / Math.E), withinPercentage(1e-4));
    assertThat(DoubleStream.of(end).sum()).isCloseTo(100, within(1e-7));
  }

  @Test
  void movementFollowsWeightsDirectionAndCounts() {
    Scenario scenario =
        Models.onGraph(
            network("X", "X -> 0 @ 0"),
            "a,b,3",
            "space.directed = true, initial.X = 2, movement.X = \"0.5 * X\"",
            "run { until = 1, method = ode }");
    TrialSetup setup = TrialSetup.of(scenario.at(0));
    assertThat(OdeSolver.run(setup, new Samples(0)).states())
        .containsExactly(new double[] {0.5, 3.5}, within(1e-8));
  }
}
