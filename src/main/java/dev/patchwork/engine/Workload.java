package dev.patchwork.engine;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.random.RandomStreams;

/** What there is to simulate. Immutable to its users, who call it from any thread. */
public interface Workload {
  BlockLayout layout();

  /**
   * A trial is one sweep point and, in an invasion, one ordered pair of types. Its replicates get
   * the same object, unless they differ in their parameters.
   */
  default Trial trial(int index, long replicate) {
    return trial(index, replicate, Leg.WHOLE);
  }

  /** With the outcomes of one leg. Replicate −1 has typical values for whatever is drawn. */
  Trial trial(int index, long replicate, Leg leg);

  SamplingTimes sampling(int trial, long replicate);

  /** {@code key} is the hash of the seed and the trial's coordinates. */
  record Trial(TrialSetup setup, Dynamics dynamics, long key) {

    public long key(long replicate) {
      return RandomStreams.derive(key, replicate);
    }

    /** The key of a leg's streams. */
    public long key(long replicate, Leg leg) {
      return leg.branch() == 0 ? key(replicate) : leg.branch();
    }

    /** Any patch with equal probability. */
    public int mutantPatch(long replicateKey) {
      return (int)
          (RandomStreams.uniform(ReplicateDraws.mutant(replicateKey))
              * setup.scenario().space().patches());
    }
  }
}
