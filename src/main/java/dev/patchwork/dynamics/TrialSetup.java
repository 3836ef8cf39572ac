package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InvasionStart;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.SweepPointModel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * What the replicates of one sweep point and invasion pair have in common.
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

  /** Writes a patch's {@link SweepPointModel#width} numbers at time 0. */
  public void initialise(int patch, int mutantPatch, double[] state, int offset) {
    pointModel.initialise(patch, state, offset);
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
    columns(state, offset, out, at);
    for (int slot = scenario().firstPatchTerm(); slot < scenario().measures(); slot++) {
      out[at + slot] = pointModel.evaluate(patchTerm(slot), patch, time, state, offset);
    }
  }

  /** What a slot of the totals sums, if it is none of the columns. */
  public Expression patchTerm(int slot) {
    return scenario().readouts().patchTerms().get(slot - scenario().firstPatchTerm());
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
  public void columns(double[] state, int offset, double[] out, int at) {
    int species = scenario().species().size();
    System.arraycopy(state, offset, out, at, species);
    List<Definition> derived = scenario().population().derived();
    for (int i = 0; i < derived.size(); i++) {
      out[at + species + i] = pointModel.evaluate(derived.get(i).formula(), 0, 0, state, offset);
    }
  }

  /**
   * Turns the sums of the patches' columns into totals. A derived quantity is its formula at the
   * species' totals, as in an outcome, unless it {@link #summedColumns cannot be}.
   */
  public void total(double[] sums) {
    List<Definition> derived = scenario().population().derived();
    for (int i = 0; i < derived.size() && scenario().space().patches() > 1; i++) {
      if (!readsLocalParameter(derived.get(i))) {
        sums[scenario().species().size() + i] =
            derived.get(i).formula().evaluate(sums, 0, pointModel.parameters());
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
}
