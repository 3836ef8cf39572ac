package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.gillespie.PatchArrays;

/** Gives a block's patches in order of their next times, and on a tie the lower index first. */
sealed interface NextEventQueue permits TournamentQueue, CalendarQueue, HeapQueue {

  static NextEventQueue of(PatchArrays patches) {
    return patches.ids.length < 128 ? new TournamentQueue(patches) : new CalendarQueue(patches);
  }

  /** Reads every patch's next time. */
  void rebuild();

  /** Takes the patch that fires first. {@link #update} or {@link #putBack} must follow. */
  int first();

  /** The channel of that patch's event. */
  int channel();

  /** The time of the patch that {@link #first} gave. */
  double time();

  void update(int index, double time);

  /** Returns the first patch unchanged. */
  default void putBack(int index) {
    update(index, time());
  }
}
