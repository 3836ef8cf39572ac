package dev.patchwork.dynamics.environment;

import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.exact.ExactMethod;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Algorithm;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Model;
import dev.patchwork.model.Numerics;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Readouts;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.interventions.Environment;
import dev.patchwork.model.space.Landscape;
import dev.patchwork.model.space.Lattice;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The course of a replicate's environment, one change ahead of its reader. It is a patch of its
 * own, sampled exactly from its own stream, so anybody with the replicate's key gets the same
 * course.
 */
final class EnvironmentPath {
  private final PointModel outer;
  private final Environment environment;
  private final double until;
  private PatchArrays patch;
  private double next;

  /** Where a path stands. */
  static final class Position {
    private double[] record = new double[0];
    private final long[] random = new long[2];
    private double next;
    private @Nullable PatchFault fault;
  }

  EnvironmentPath(PointModel outer, Environment environment) {
    this.outer = outer;
    this.environment = environment;
    until = Math.min(Double.MAX_VALUE, outer.model().until());
    patch = compile();
  }

  private PatchArrays compile() {
    Model model = outer.model();
    List<Expression> counts =
        environment.parameters().stream().<Expression>map(Expression.Parameter::new).toList();
    Numerics numerics = model.numerics();
    double most =
        Math.max(model.method().wholeCounts() ? 0 : 1e8, Math.min(0x1p53, numerics.maxCount()));
    Model alone =
        new Model(
            model.parameters().stream()
                .map(one -> new Definition(one.name(), new Expression.Constant(Double.NaN)))
                .toList(),
            environment.network(),
            Lattice.WELL_MIXED,
            Landscape.PLAIN,
            Optional.empty(),
            Collections.nCopies(counts.size(), Expression.Constant.ZERO),
            new InitialState(counts, List.of(), List.of()),
            model.forcing().onlySeries(),
            List.of(),
            List.of(),
            new Readouts(List.of(), List.of(), List.of(), List.of()),
            numerics.with(new ExactMethod().traits(), Algorithm.DIRECT, most));
    return PatchArrays.lone(
        new KernelModel(TrialSetup.of(new PointModel(alone, outer.parameters()))));
  }

  /** Takes in the values that the model has now. */
  void bind() {
    if (!patch.model.setup.pointModel().values().bind(outer.parameters())) {
      patch = compile();
    }
    patch.kernel.bind();
  }

  void save(Position into) {
    into.record = into.record.length == patch.stride ? into.record : new double[patch.stride];
    System.arraycopy(patch.state, 0, into.record, 0, patch.stride);
    System.arraycopy(patch.random, 0, into.random, 0, 2);
    into.next = next;
    into.fault = patch.faults.get(0);
  }

  void load(Position from) {
    System.arraycopy(from.record, 0, patch.state, 0, Math.min(from.record.length, patch.stride));
    System.arraycopy(from.random, 0, patch.random, 0, 2);
    next = from.next;
    patch.faults.clear();
    if (from.fault != null) {
      patch.faults.put(0, from.fault);
    }
  }

  /** Its first change is the start, at time 0. */
  void start(long replicateKey) {
    for (int parameter : environment.parameters()) {
      double count = outer.parameters()[parameter];
      if (!(count >= 0 && count == Math.rint(count))) {
        throw new RunFailure(
            "the environment's "
                + outer.model().parameters().get(parameter).name()
                + " starts at "
                + NumberText.exact(count)
                + ", which is no count");
      }
    }
    patch.start(ReplicateDraws.environment(replicateKey));
    patch.disturb(0, 0, TimedChanges.NONE);
    next = 0;
  }

  /** Its first change is to these counts at this time. */
  void branch(long key, double time, double[] counts) {
    patch.start(ReplicateDraws.environment(key));
    System.arraycopy(counts, 0, patch.state, 0, counts.length);
    patch.restart(0, time);
    next = time;
  }

  /** The time of the next change up to the end of the run, or infinity. */
  double next() {
    return next;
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
