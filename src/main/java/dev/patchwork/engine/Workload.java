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
  Trial trial(int index, long replicate);

  SamplingTimes sampling(int trial, long replicate);

  /** {@code key} is the hash of the seed and the trial's coordinates. */
  record Trial(TrialSetup setup, Dynamics dynamics, long key) {

    public long key(long replicate) {
      return RandomStreams.derive(key, replicate);
    }

    /** Any patch with equal probability. */
    public int mutantPatch(long replicate) {
      return (int)
          (RandomStreams.uniform(ReplicateDraws.mutant(key(replicate)))
              * setup.scenario().space().patches());
    }
  }
}
