package dev.patchwork.model;

/**
 * The start of an invasion, in place of the scenario's initial counts.
 *
 * @param counts those that every patch has, or each patch's in turn; empty if the resident starts
 *     with all that {@code initial} gives the types
 */
public record InvasionStart(double[] counts, int mutant, int resident) {

  /**
   * Overwrites the counts of an initialised patch. The mutant is added unless it has an {@link
   * MutantArrival arrival}.
   */
  public void apply(
      SweepPointModel pointModel, int patch, int mutantPatch, double[] state, int offset) {
    Scenario scenario = pointModel.scenario();
    int species = scenario.species().size();
    if (counts.length > 0) {
      System.arraycopy(
          counts, counts.length == species ? 0 : patch * species, state, offset, species);
    } else {
      for (int type : scenario.invasion()) {
        double count = state[offset + type];
        state[offset + type] = 0;
        state[offset + resident] += count;
      }
    }
    state[offset + mutant] +=
        patch == mutantPatch && scenario.run().plan().arrival().isEmpty() ? 1 : 0;
    pointModel.arm(patch, state, offset);
  }
}
