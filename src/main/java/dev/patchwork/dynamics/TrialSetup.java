package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InvasionStart;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.SweepPointModel;
import dev.patchwork.random.Distribution;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the replicates of one sweep point and invasion pair have in common. Where parameters are
 * drawn, each replicate has its own.
 *
 * @param outcomes the scenario's, or those that decide the invasion
 * @param recorded the patches whose events are recorded, ascending
 */
public record TrialSetup(
    SweepPointModel pointModel,
    Optional<InvasionStart> start,
    List<Definition> outcomes,
    int[] recorded) {

  public Scenario scenario() {
    return pointModel.scenario();
  }

  public boolean records(int patch) {
    return recorded.length > 0 && Arrays.binarySearch(recorded, patch) >= 0;
  }

  /**
   * Writes a patch's {@link SweepPointModel#width} numbers at time 0, in the replicate with this
   * key.
   */
  public void initialise(int patch, long key, int mutantPatch, double[] state, int offset) {
    pointModel.initialise(patch, state, offset, ReplicateDraws.start(key, patch));
    if (pointModel.startsAtRandom()) {
      requireValid(patch, state, offset);
    }
    complete(patch, mutantPatch, state, offset);
  }

  /** Likewise with a typical value for whatever is drawn, for estimates. */
  public void typicalStart(int patch, double[] state) {
    pointModel.initialise(patch, state, 0);
    complete(patch, 0, state, 0);
  }

  /** What is not drawn has been checked before the run. */
  private void requireValid(int patch, double[] state, int offset) {
    int species = scenario().species().size();
    boolean signed = scenario().population().signed();
    for (int slot = 0; slot < species; slot++) {
      double count = state[offset + slot];
      boolean whole =
          !scenario().run().method().wholeCounts()
              || (count <= 0x1p53 && Distribution.isWhole(count));
      if (!(Double.isFinite(count) && (count >= 0 || signed) && whole)) {
        String cause =
            "a draw starts "
                + scenario().species().get(slot)
                + " at what is no count (use round or max, or check the distribution's arguments)";
        throw new RunFailure(PatchFault.of(pointModel, cause, patch, 0, state, offset).message());
      }
    }
    for (int p = 0; pointModel.width() > species && p < scenario().parameters().size(); p++) {
      if (pointModel.varies(p)
          && !Double.isFinite(
              pointModel.evaluate(new Expression.Parameter(p), patch, 0, state, offset))) {
        String cause =
            "a draw leaves the parameter "
                + scenario().parameters().get(p).name()
                + " without a finite value";
        throw new RunFailure(PatchFault.of(pointModel, cause, patch, 0, state, offset).message());
      }
    }
  }

  private void complete(int patch, int mutantPatch, double[] state, int offset) {
    if (start.isPresent()) {
      start.get().apply(pointModel, patch, mutantPatch, state, offset);
    }
    if (scenario().run().method().wholeCounts()) {
      for (int slot = offset; slot < offset + scenario().species().size(); slot++) {
        state[slot] = Math.abs(Math.rint(state[slot]));
      }
    }
  }

  /** Writes the {@link Scenario#measures} of a patch's state. */
  public void measure(int patch, double time, double[] state, int offset, double[] out, int at) {
    columns(time, state, offset, out, at);
    for (int slot = scenario().firstPatchTerm(); slot < scenario().measures(); slot++) {
      out[at + slot] = pointModel.evaluate(patchTerm(slot), patch, time, state, offset);
    }
  }

  /** What a slot of the totals sums, if it is none of the columns. */
  public Expression patchTerm(int slot) {
    return scenario().readouts().patchTerms().get(slot - scenario().firstPatchTerm());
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
    if (!scenario().readouts().patchTerms().isEmpty()) {
      outcomes.forEach(
          outcome ->
              outcome
                  .formula()
                  .forEachLeaf(
                      leaf -> read.set(leaf instanceof Expression.Slot slot ? slot.index() : 0)));
    }
    return read.stream().filter(slot -> slot >= scenario().firstPatchTerm()).toArray();
  }

  /** The observables at these totals. An undefined one is NaN. */
  public double[] observables(double time, double[] totals) {
    return scenario().readouts().observables().stream()
        .mapToDouble(observable -> pointModel.evaluate(observable.formula(), 0, time, totals, 0))
        .map(value -> Double.isFinite(value) ? value : Double.NaN)
        .toArray();
  }

  /** Writes the scenario's columns for a patch's state. */
  public void columns(double time, double[] state, int offset, double[] out, int at) {
    int species = scenario().species().size();
    System.arraycopy(state, offset, out, at, species);
    List<Definition> derived = scenario().population().derived();
    for (int i = 0; i < derived.size(); i++) {
      out[at + species + i] = pointModel.evaluate(derived.get(i).formula(), 0, time, state, offset);
    }
  }

  /**
   * Turns the sums of the patches' columns into totals. A derived quantity is its formula at the
   * species' totals, as in an outcome, unless it {@link #summedColumns cannot be}.
   */
  public void total(double time, double[] sums) {
    List<Definition> derived = scenario().population().derived();
    for (int i = 0; i < derived.size() && scenario().space().patches() > 1; i++) {
      if (!readsLocalParameter(derived.get(i))) {
        sums[scenario().species().size() + i] =
            pointModel.evaluate(derived.get(i).formula(), 0, time, sums, 0);
      }
    }
  }

  /**
   * The derived quantities that have no value for all patches together, and are summed over them.
   */
  public List<String> summedColumns() {
    return scenario().population().derived().stream()
        .filter(quantity -> scenario().space().patches() > 1 && readsLocalParameter(quantity))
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
        scenario().interventions().stream()
            .flatMap(one -> one.condition().flatMap(when -> Stream.of(when, one.where())));
    return Stream.concat(conditions, IntStream.of(watchedTerms()).mapToObj(this::patchTerm))
        .anyMatch(scenario()::readsEnvironment);
  }

  /**
   * For forecasts: whether an outcome would be met if every patch had this state. Sums over several
   * patches, such as the number occupied, cannot be told so.
   */
  public boolean isDecidedIfEverywhere(double[] state) {
    if (outcomes().isEmpty() || (scenario().space().patches() > 1 && watchedTerms().length > 0)) {
      return false;
    }
    double[] totals = new double[scenario().measures()];
    measure(0, 0, state, 0, totals, 0);
    Arrays.setAll(totals, slot -> Math.rint(totals[slot] * scenario().space().patches()));
    return outcome(totals) >= 0;
  }
}
