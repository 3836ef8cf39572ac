package dev.patchwork.engine;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.random.RandomStreams;

/** What there is to simulate. Immutable to its users, who call it from any thread. */
public interface Workload {
  BlockLayout layout();

  /** A trial is one sweep point and, in an invasion, one ordered pair of types. */
  Trial trial(int index);

  SamplingTimes sampling(int trial, long replicate);

  /** {@code key} is the hash of the seed and the trial's coordinates. */
  record Trial(TrialSetup setup, Dynamics dynamics, long key) {

    public long key(long replicate) {
      return RandomStreams.derive(key, replicate);
    }

    /** Any patch with equal probability. */
    public int mutantPatch(long replicate) {
      return (int)
          (RandomStreams.uniform(RandomStreams.derive(key(replicate), -1))
              * setup.scenario().space().patches());
    }
  }
}
