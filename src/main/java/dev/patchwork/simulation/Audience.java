package dev.patchwork.simulation;

import dev.patchwork.observation.Observation;
import java.util.function.Consumer;

/**
 * Hears what a replicate gives out, in order of time. It may be called on the coordinator's thread.
 */
public interface Audience extends Consumer<Observation> {
  /** After each step, with the events that it has committed. It may block, or throw to give up. */
  default void stepped(double time, long events, boolean usedLanes) {}

  /** Whether it wants an {@link Observation.Saved} soon. */
  default boolean wantsSnapshot() {
    return false;
  }

  /** The same audience, with another taking its observations. */
  default Audience through(Consumer<Observation> filter) {
    Audience whole = this;
    return new Audience() {
      @Override
      public void accept(Observation observation) {
        filter.accept(observation);
      }

      @Override
      public void stepped(double time, long events, boolean usedLanes) {
        whole.stepped(time, events, usedLanes);
      }

      @Override
      public boolean wantsSnapshot() {
        return whole.wantsSnapshot();
      }
    };
  }
}
