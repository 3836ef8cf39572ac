package dev.patchwork.model;

/**
 * The start of an invasion, in place of the scenario's initial counts.
 *
 * @param resident the counts that every patch has, or each patch's counts in turn
 * @param mutant the species of which one individual is added to one patch
 */
public record InvasionStart(double[] resident, int mutant) {

  /** Overwrites the counts of an initialised patch. */
  public void apply(
      SweepPointModel pointModel, int patch, int mutantPatch, double[] state, int offset) {
    int species = pointModel.scenario().species().size();
    int from = resident.length == species ? 0 : patch * species;
    System.arraycopy(resident, from, state, offset, species);
    state[offset + mutant] += patch == mutantPatch ? 1 : 0;
    pointModel.arm(patch, state, offset);
  }
}
