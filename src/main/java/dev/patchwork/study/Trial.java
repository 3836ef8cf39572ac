package dev.patchwork.study;

import dev.patchwork.model.Goal;
import dev.patchwork.random.RandomStreams;
import dev.patchwork.simulation.Replicate;

/**
 * One sweep point and, in an invasion, one ordered pair of types. Where anything is drawn for each
 * replicate, each has its own.
 *
 * @param key the hash of the seed and the trial's coordinates
 * @param values as {@link Replicate#bind} takes them
 */
public record Trial(int index, long key, double[] values, Goal goal) {
  public long key(long replicate) {
    return RandomStreams.derive(key, replicate);
  }

  /** Makes a replicate one of this trial's, towards a goal. */
  void prepare(Replicate replicate, Goal towards) {
    replicate.bind(values);
    replicate.aim(towards);
  }
}
