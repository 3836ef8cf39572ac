package dev.patchwork.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Execution;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Goal;
import dev.patchwork.model.Model;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.theory.Models;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ReplicateTest {
  private static final String LOGISTIC =
      """
      species = [X], parameters { b = 2, K = 500, d = "b / 2", m = 0.1, flip = 1 }, initial.X = 200
      reactions = [{ equation = "X -> 2 X", rate = b }, { equation = "X -> 0", rate = "d + X / K" }]
      run.until = 4
      """;
  private static final String RING = "space { lattice = square, size = [6] }, movement.X = m, ";
  private static final String WEATHER =
      """
      environment { species = [wet, dry], initial.wet = 1, reactions = [
        { equation = "wet -> dry", rate = flip }, { equation = "dry -> wet", rate = flip }
      ] }
      reactions += { equation = "X -> 0", rate = "dry / 2" }
      """;

  static Stream<String> models() {
    return Stream.concat(
        Stream.of(
                "",
                "run.algorithm = rejection",
                "run.method = leap",
                "run { method = sde, window = 0.01 }",
                WEATHER,
                "reactions += { equation = \"X -> 0\", rate = \"m * (1 + sin(time))\" }",
                RING,
                RING + "run { method = split, window = 0.1 }",
                RING + "run { method = split, window = 0.1 }, engine.lanes = on",
                RING + "reactions += { equation = \"X + X' -> X\", rate = \"m / K\" }")
            .map(more -> LOGISTIC + more),
        Stream.of(
            "parameters { b = 2, K = 500 }, lottery { territories = K, types = [{ name = X, b = b, c = 1, d = 0.3 }] }, initial.X = 50, run.until = 4"));
  }

  private static double[] given(Model model, double b) {
    double[] values = model.undecided();
    values[model.parameters().stream().map(Definition::name).toList().indexOf("b")] = b;
    return values;
  }

  @ParameterizedTest
  @MethodSource("models")
  void bindingLoadingAndSavingAllocateNothing(String text) {
    Scenario scenario = Models.load(text);
    CompiledModels models =
        new CompiledModels(scenario.model(), new Execution(new int[0], scenario.engine(), 1));
    Replicate replicate = new Replicate(models, new DirectBlocks(models));
    double[][] values = {given(scenario.model(), 2), given(scenario.model(), 3)};
    replicate.start(1);
    replicate.advance(1);
    State state = replicate.save(null);
    State copy = replicate.save(replicate.save(null));
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 0;
    for (int round = 0; round < 2; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 1000; i++) {
        replicate.bind(values[i % 2]);
        replicate.load(state);
        replicate.save(copy);
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    // The smallest object in each turn would be 16,000 bytes.
    assertThat(allocated).isLessThan(1000);
  }

  @Test
  void valuesThatChangeTheStructureAreCompiledAndNoOthers() {
    Model model = Models.load(LOGISTIC, "interventions = [{ at = flip, keep.X = 0.5 }]").model();
    CompiledModels models = new CompiledModels(model, Execution.PLAIN);
    Dynamics first = models.compiled(Goal.NONE, given(model, 2));
    assertThat(models.compiled(Goal.NONE, given(model, 0))).isSameAs(first);
    double[] later = given(model, 2);
    later[model.parameters().stream().map(Definition::name).toList().indexOf("flip")] = 3;
    assertThat(models.compiled(Goal.NONE, later).setup().model().interventions().get(0).trigger())
        .isEqualTo(new Intervention.At(List.of(3.0)));
  }

  @Test
  void aRateThatBindingMakesNegativeIsAnError() {
    Model model = Models.load(LOGISTIC).model();
    Replicate replicate = Replicate.of(model);
    replicate.start(1);
    replicate.advance(1);
    replicate.bind(given(model, -0.1));
    replicate.start(1);
    assertThatThrownBy(() -> replicate.advance(1))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("X -> 2 X");
  }

  @Test
  void aStateFromOtherValuesMustBeReseeded() {
    Model model = Models.load(LOGISTIC).model();
    Replicate replicate = Replicate.of(model);
    replicate.start(1);
    State state = replicate.save(null);
    replicate.bind(given(model, 3));
    replicate.load(state);
    assertThatThrownBy(() -> replicate.advance(1)).hasMessageContaining("reseeded");
    replicate.reseed(2);
    assertThat(replicate.advance(1).time()).isEqualTo(1);
  }

  @Test
  void itPausesWhereTheGoalSaysAndEndsAtAnOutcome() {
    Replicate replicate = Replicate.of(Models.load(LOGISTIC).model());
    Goal goal = Goal.of(List.of(new Definition("full", atLeast(300))));
    double[] totals = new double[1];
    replicate.aim(goal.pausingAt(Optional.of(atLeast(250))));
    replicate.start(1);
    assertThat(replicate.advance(4).over()).isFalse();
    replicate.measure(totals);
    assertThat(totals).containsExactly(250);
    State half = replicate.save(null);
    replicate.aim(goal);
    replicate.load(half);
    Stop end = replicate.advance(4);
    replicate.start(1);
    assertThat(replicate.advance(4))
        .isEqualTo(end)
        .isEqualTo(new Stop(true, 0, end.time(), end.events()));
  }

  private static Expression atLeast(double count) {
    return Operator.AT_LEAST.of(new Expression.Slot(0), new Expression.Constant(count));
  }

  /**
   * A record starts with its patch and length, and then holds the count, the next time and the
   * stream.
   */
  @ParameterizedTest
  @CsvSource({"8, -1, count is impossible", "8, 0.5, count is impossible", "16, 0.5, in the past"})
  void aBrokenStateFailsItsCheck(int at, double value, String breach) {
    Replicate replicate = Replicate.of(Models.load(LOGISTIC).model());
    replicate.start(1);
    replicate.advance(1);
    replicate.verify();
    byte[] part =
        replicate.save(null).parts().stream()
            .max(Comparator.comparingInt(bytes -> bytes.length))
            .orElseThrow();
    ByteBuffer.wrap(part).putDouble(at, value);
    replicate.resume(1, new Snapshot(1, 0, List.of(part)));
    assertThatThrownBy(replicate::verify).hasMessageContaining(breach);
  }
}
