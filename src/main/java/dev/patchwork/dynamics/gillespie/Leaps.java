package dev.patchwork.dynamics.gillespie;

import org.jspecify.annotations.Nullable;

/**
 * Takes a block's patches forward in leaps where that pays, in place of their single events. A
 * patch's next time is then the end of its leap.
 */
public interface Leaps {
  /** What a model's blocks share. */
  interface Factory {
    Leaps create(PatchArrays patches);
  }

  /** As {@link PatchArrays#react}. It returns steps, of which a leap is one. */
  long react(int index, double end, long budget);

  /** Ends a patch's leap early, as something is about to change its state. */
  void cut(int index, double time);

  /**
   * A copy of a patch's record at a time inside its leap, or null if the record itself is to be
   * shown.
   */
  double @Nullable [] inside(int index, double time);
}
