package dev.patchwork.dynamics.lanes;

import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * Gets the JIT to compile a lane kernel before any patch depends on it. Until then the Vector API
 * is hundreds of times too slow, and real work would take seconds to reach the JIT's thresholds.
 * Those count calls, so most calls here are for no lanes at all.
 */
final class LaneWarmUp {
  private static final int EMPTY_CALLS = 250;

  private static final int MOST_ROUNDS = 400;
  private static final long PAUSE_NANOS = 2_000_000;

  /** A compiled round of even a large model takes less. */
  private static final long COMPILED_NANOS = 50_000;

  private LaneWarmUp() {}

  static void run(LaneKernel kernel) {
    Arrays.setAll(kernel.words, i -> RandomStreams.derive(0, i));
    for (int round = 0; round < MOST_ROUNDS; round++) {
      long began = System.nanoTime();
      kernel.step(LaneKernel.LANES, 0);
      if (System.nanoTime() - began < COMPILED_NANOS) {
        return;
      }
      for (int call = 0; call < EMPTY_CALLS; call++) {
        kernel.step(0, 0);
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }
}
