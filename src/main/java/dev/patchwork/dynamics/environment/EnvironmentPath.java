package dev.patchwork.dynamics.environment;

import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Algorithm;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Environment;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Landscape;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Method;
import dev.patchwork.model.Readouts;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.Sweep;
import dev.patchwork.model.SweepPointModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The course of a replicate's environment, one change ahead of its reader. It is a patch of its
 * own, sampled exactly from its own stream, so anybody with the replicate's key gets the same
 * course.
 */
final class EnvironmentPath {
  private final PatchArrays patch;
  private final double until;
  private double next;

  EnvironmentPath(SweepPointModel pointModel, Environment environment) {
    SweepPointModel alone = SweepPointModel.at(asScenario(pointModel, environment), 0);
    patch =
        PatchArrays.lone(
            new KernelModel(new TrialSetup(alone, Optional.empty(), List.of(), new int[0])));
    until = Math.min(Double.MAX_VALUE, pointModel.scenario().run().until());
  }

  private static Scenario asScenario(SweepPointModel pointModel, Environment environment) {
    Scenario scenario = pointModel.scenario();
    double[] values = pointModel.parameters();
    List<Expression> counts = new ArrayList<>();
    for (int parameter : environment.parameters()) {
      if (!(values[parameter] >= 0 && values[parameter] == Math.rint(values[parameter]))) {
        throw new RunFailure(
            "the environment's "
                + scenario.parameters().get(parameter).name()
                + " starts at "
                + NumberText.exact(values[parameter])
                + ", which is no count");
      }
      counts.add(new Expression.Constant(values[parameter]));
    }
    return scenario.with(
        copy -> {
          copy.parameters =
              IntStream.range(0, values.length)
                  .mapToObj(
                      i ->
                          new Definition(
                              scenario.parameters().get(i).name(),
                              new Expression.Constant(values[i])))
                  .toList();
          copy.sweep = new Sweep(List.of());
          copy.population = environment.network();
          copy.space = Lattice.WELL_MIXED;
          copy.landscape = Landscape.PLAIN;
          copy.neighbourhood = Optional.empty();
          copy.movement = Collections.nCopies(counts.size(), Expression.Constant.ZERO);
          copy.initial = new InitialState(counts, List.of(), List.of());
          copy.forcing = scenario.forcing().onlySeries();
          copy.interventions = List.of();
          copy.readouts = new Readouts(List.of(), List.of(), List.of(), List.of());
          copy.run =
              scenario
                  .run()
                  .with(
                      Method.EXACT,
                      Algorithm.DIRECT,
                      Math.max(
                          scenario.run().method().wholeCounts() ? 0 : 1e8,
                          Math.min(0x1p53, scenario.run().maxCount())));
        });
  }

  /** Its first change is the start, at time 0. */
  void start(long replicateKey) {
    patch.start(ReplicateDraws.environment(replicateKey), 0);
    patch.disturb(0, 0, TimedChanges.NONE);
    next = 0;
  }

  /** Its first change is to these counts at this time. */
  void branch(long key, double time, double[] counts) {
    patch.start(ReplicateDraws.environment(key), 0);
    System.arraycopy(counts, 0, patch.state, 0, counts.length);
    patch.restart(0, time);
    next = time;
  }

  /** The time of the next change up to the end of the run, or infinity. */
  double next() {
    return next;
  }

  /** The sum of its rates, or a bound on that, after the next change. */
  double pace() {
    return patch.total(0);
  }

  /** The counts after the next change, which is then past. */
  double[] take() {
    PatchFault fault = patch.faults.get(0);
    if (fault != null && fault.time() <= next) {
      throw new RunFailure(
          "in the environment, " + fault.message().replace(" in patch 0 at time ", " at time "));
    }
    double[] counts = Arrays.copyOf(patch.state, patch.model.species);
    boolean changed = false;
    while (!changed && patch.react(0, until, 1) > 0) {
      changed = !Arrays.equals(counts, 0, counts.length, patch.state, 0, counts.length);
    }
    fault = patch.faults.get(0);
    next = changed ? patch.last : fault == null ? Double.POSITIVE_INFINITY : fault.time();
    return counts;
  }
}
