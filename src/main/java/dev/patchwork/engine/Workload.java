package dev.patchwork.engine;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Layout;
import dev.patchwork.dynamics.Setup;
import dev.patchwork.dynamics.Streams;

/** What there is to simulate. Immutable to its users, who call it from any thread. */
public interface Workload {
  Layout layout();

  /** A trial is one sweep point and, in an invasion, one ordered pair of types. */
  Trial trial(int index);

  Sampling sampling(int trial, long replicate);

  /** {@code key} is the hash of the seed and the trial's coordinates. */
  record Trial(Setup setup, Dynamics dynamics, long key) {

    public long key(long replicate) {
      return Streams.derive(key, replicate);
    }

    public int mutantPatch(long replicate) {
      return mutantPatch(setup, key(replicate));
    }

    /** Any patch with equal probability. */
    public static int mutantPatch(Setup setup, long replicateKey) {
      return (int)
          (Streams.uniform(Streams.derive(replicateKey, -1)) * setup.scenario().space().patches());
    }
  }
}
