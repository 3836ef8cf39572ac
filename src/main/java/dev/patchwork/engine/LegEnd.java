package dev.patchwork.engine;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.observation.RunWarning;
import java.util.Optional;

/** What a {@link Leg} does at its censuses, beyond looking for outcomes and levels. */
interface LegEnd {
  /** Nothing. */
  LegEnd NONE = new LegEnd() {};

  /** When it ends with a change; the census then holds every patch. */
  default double time() {
    return Double.POSITIVE_INFINITY;
  }

  default Optional<RunWarning> review(TrialSetup setup, double[] totals) {
    return Optional.empty();
  }

  /** That change, given each patch's measures in turn; empty if it cannot be made. */
  default Optional<TimedChanges> change(TrialSetup setup, double[] rows, long key) {
    return Optional.empty();
  }

  /** The outcome if it cannot. */
  default int failure() {
    return -1;
  }
}
