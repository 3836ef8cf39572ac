package dev.patchwork.dynamics;

import dev.patchwork.dynamics.kernel.Exhaustion;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Goal;
import dev.patchwork.model.InvasionStart;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.model.RunFailure;
import dev.patchwork.random.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model with its values and a caller's {@link Goal}: all that a method compiles. */
public final class TrialSetup {
  private final PointModel pointModel;
  private final Goal goal;
  private final Execution execution;
  private final List<Definition> outcomes;
  private final Optional<Exhaustion> exhaustion;
  private Optional<InvasionStart> start;

  /** The model must have {@link Goal#addTo the goal's change}. */
  public TrialSetup(PointModel pointModel, Goal goal, Execution execution) {
    this.pointModel = pointModel;
    this.goal = goal;
    this.execution = execution;
    start = goal.start();
    outcomes = new ArrayList<>(goal.outcomes());
    exhaustion =
        Double.isInfinite(model().until())
            ? Optional.of(new Exhaustion(pointModel))
            : Optional.empty();
    exhaustion
        .flatMap(known -> known.endOf(this))
        .ifPresent(end -> outcomes.add(new Definition("", end)));
    goal.pause().ifPresent(pause -> outcomes.add(new Definition("", pause)));
  }

  /** Without a goal. */
  public static TrialSetup of(PointModel pointModel) {
    return new TrialSetup(pointModel, Goal.NONE, Execution.PLAIN);
  }

  /** As {@link ParameterValues#bind}, with a start in place of the goal's. */
  public boolean bind(double[] given, Optional<InvasionStart> other) {
    start = other;
    return pointModel.values().bind(given);
  }

  public PointModel pointModel() {
    return pointModel;
  }

  public Model model() {
    return pointModel.model();
  }

  public Goal goal() {
    return goal;
  }

  public Execution execution() {
    return execution;
  }

  /** The goal's, then any that tells that nothing can react any more, then the goal's pause. */
  public List<Definition> outcomes() {
    return outcomes;
  }

  /** Present if the model has no end time. */
  public Optional<Exhaustion> exhaustion() {
    return exhaustion;
  }

  public int[] recorded() {
    return execution.recorded();
  }

  public boolean records(int patch) {
    return Arrays.binarySearch(recorded(), patch) >= 0;
  }

  /**
   * Writes a patch's {@link PointModel#width} numbers at time 0, in the replicate with this key.
   */
  public void initialise(int patch, long key, double[] state, int offset) {
    pointModel.initialise(patch, state, offset, ReplicateDraws.start(key, patch));
    if (pointModel.startsAtRandom()) {
      requireValid(patch, state, offset);
    }
    if (start.isPresent()) {
      start.get().apply(pointModel, patch, key, state, offset);
    }
    round(state, offset);
  }

  /** Likewise with a typical value for whatever is drawn, for estimates. */
  public void typicalStart(int patch, double[] state) {
    pointModel.initialise(patch, state, 0);
    start.ifPresent(invasion -> invasion.apply(pointModel, patch, patch == 0, state, 0));
    round(state, 0);
  }

  /** What is not drawn has been checked before the run. */
  private void requireValid(int patch, double[] state, int offset) {
    int species = model().species().size();
    boolean signed = model().population().signed();
    for (int slot = 0; slot < species; slot++) {
      double count = state[offset + slot];
      boolean whole =
          !model().method().wholeCounts() || (count <= 0x1p53 && Distribution.isWhole(count));
      if (!(Double.isFinite(count) && (count >= 0 || signed) && whole)) {
        String cause =
            "a draw starts "
                + model().species().get(slot)
                + " at what is no count (use round or max, or check the distribution's arguments)";
        throw new RunFailure(PatchFault.of(pointModel, cause, patch, 0, state, offset).message());
      }
    }
    for (int p = 0; pointModel.width() > species && p < model().parameters().size(); p++) {
      if (pointModel.varies(p)
          && !Double.isFinite(
              pointModel.evaluate(new Expression.Parameter(p), patch, 0, state, offset))) {
        String cause =
            "a draw leaves the parameter "
                + model().parameters().get(p).name()
                + " without a finite value";
        throw new RunFailure(PatchFault.of(pointModel, cause, patch, 0, state, offset).message());
      }
    }
  }

  private void round(double[] state, int offset) {
    if (model().method().wholeCounts()) {
      for (int slot = offset; slot < offset + model().species().size(); slot++) {
        state[slot] = Math.abs(Math.rint(state[slot]));
      }
    }
  }

  /** Writes the {@link Model#measures} of a patch's state. */
  public void measure(int patch, double time, double[] state, int offset, double[] out, int at) {
    columns(time, state, offset, out, at);
    for (int slot = model().firstPatchTerm(); slot < model().measures(); slot++) {
      out[at + slot] = pointModel.evaluate(patchTerm(slot), patch, time, state, offset);
    }
  }

  /** What a slot of the totals sums, if it is none of the columns. */
  public Expression patchTerm(int slot) {
    return model().readouts().patchTerms().get(slot - model().firstPatchTerm());
  }

  /** A patch term in the slots of a patch's state, with numbers for that patch's place. */
  public Expression placedTerm(int slot, int patch) {
    return pointModel
        .localise(patchTerm(slot))
        .mapLeaves(
            leaf ->
                leaf instanceof Expression.Place || leaf.isPlace()
                    ? new Expression.Constant(pointModel.evaluate(leaf, patch, 0, new double[0], 0))
                    : leaf);
  }

  /** The slots of the patch terms that outcomes read, ascending. */
  public int[] watchedTerms() {
    BitSet read = new BitSet();
    if (!model().readouts().patchTerms().isEmpty()) {
      outcomes.forEach(
          outcome ->
              outcome
                  .formula()
                  .forEachLeaf(
                      leaf -> read.set(leaf instanceof Expression.Slot slot ? slot.index() : 0)));
    }
    return read.stream().filter(slot -> slot >= model().firstPatchTerm()).toArray();
  }

  /** Writes the scenario's columns for a patch's state. */
  public void columns(double time, double[] state, int offset, double[] out, int at) {
    int species = model().species().size();
    System.arraycopy(state, offset, out, at, species);
    List<Definition> derived = model().population().derived();
    for (int i = 0; i < derived.size(); i++) {
      out[at + species + i] = pointModel.evaluate(derived.get(i).formula(), 0, time, state, offset);
    }
  }

  /**
   * Turns the sums of the patches' columns into totals. A derived quantity is its formula at the
   * species' totals, as in an outcome, unless it {@link #summedColumns cannot be}.
   */
  public void total(double time, double[] sums) {
    List<Definition> derived = model().population().derived();
    for (int i = 0; i < derived.size() && model().space().patches() > 1; i++) {
      if (!readsLocalParameter(derived.get(i))) {
        sums[model().species().size() + i] =
            pointModel.evaluate(derived.get(i).formula(), 0, time, sums, 0);
      }
    }
  }

  /**
   * The derived quantities that have no value for all patches together, and are summed over them.
   */
  public List<String> summedColumns() {
    return model().population().derived().stream()
        .filter(quantity -> model().space().patches() > 1 && readsLocalParameter(quantity))
        .map(Definition::name)
        .toList();
  }

  private boolean readsLocalParameter(Definition quantity) {
    return quantity
        .formula()
        .anyLeaf(leaf -> leaf instanceof Expression.Parameter p && pointModel.varies(p.index()));
  }

  /** The first outcome that these totals meet, or −1. */
  public int outcome(double[] totals) {
    for (int i = 0; i < outcomes.size(); i++) {
      if (outcomes.get(i).formula().evaluate(totals, 0, pointModel.parameters()) != 0) {
        return i;
      }
    }
    return -1;
  }

  /** Whether a change of the environment can itself meet an outcome or set off an intervention. */
  public boolean watchesEnvironment() {
    Stream<Expression> conditions =
        model().interventions().stream()
            .flatMap(one -> one.condition().flatMap(when -> Stream.of(when, one.where())));
    return Stream.concat(conditions, IntStream.of(watchedTerms()).mapToObj(this::patchTerm))
        .anyMatch(model()::readsEnvironment);
  }

  /** Fails unless a patch's counts are possible under the method. */
  public void verifyCounts(int patch, double[] state, int offset) {
    for (int s = 0; s < model().species().size(); s++) {
      double count = state[offset + s];
      Block.require(
          count >= 0 && (count == Math.rint(count) || !model().method().wholeCounts()),
          patch,
          "a count is impossible");
    }
  }
}
