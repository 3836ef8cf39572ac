package dev.patchwork.model;

import dev.patchwork.random.Distribution;
import dev.patchwork.random.RandomStreams;

/**
 * The start of an invasion, in place of the model's initial counts.
 *
 * @param counts those that every patch has, or each patch's in turn; empty if the resident starts
 *     with all that {@code initial} gives the types
 * @param absent the other types' {@link LifeStages}
 * @param withMutant whether the mutant is there from the start, in any patch with equal probability
 */
public record InvasionStart(
    double[] counts, int[] absent, int mutant, int resident, boolean withMutant) {

  /** Overwrites the counts of an initialised patch, in the replicate with this key. */
  public void apply(PointModel pointModel, int patch, long key, double[] state, int offset) {
    int patches = pointModel.model().space().patches();
    apply(
        pointModel,
        patch,
        patch == (int) (RandomStreams.uniform(ReplicateDraws.mutant(key)) * patches),
        state,
        offset);
  }

  /** Likewise, given whether it is the mutant's patch. */
  public void apply(PointModel pointModel, int patch, boolean chosen, double[] state, int offset) {
    int species = pointModel.model().species().size();
    if (counts.length > 0) {
      System.arraycopy(
          counts, counts.length == species ? 0 : patch * species, state, offset, species);
    } else {
      for (int type : pointModel.model().types()) {
        double count = state[offset + type];
        state[offset + type] = 0;
        state[offset + resident] += count;
      }
    }
    for (int stage : absent) {
      state[offset + stage] = 0;
    }
    if (chosen && withMutant) {
      state[offset + mutant]++;
      if (pointModel.model().population() instanceof Lottery lottery) {
        // In a full patch it takes a resident's territory.
        double room = pointModel.evaluate(lottery.territories(), patch, 0, state, offset);
        state[offset + resident] =
            Math.min(
                state[offset + resident],
                (Distribution.isWhole(room) ? Math.rint(room) : room) - 1);
      }
    }
    pointModel.arm(patch, state, offset);
  }
}
