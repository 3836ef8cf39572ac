package dev.patchwork.model;

import dev.patchwork.random.Distribution;
import dev.patchwork.random.RandomStreams;
import java.util.function.DoubleSupplier;

/**
 * The keys of a replicate's random numbers, apart from its patches' streams, which use 0 and up.
 */
public final class ReplicateDraws {
  /** For a model that stands for no replicate. */
  public static final DoubleSupplier TYPICAL = () -> Distribution.TYPICAL;

  private ReplicateDraws() {}

  public static long mutant(long replicateKey) {
    return RandomStreams.derive(replicateKey, -1);
  }

  public static long environment(long replicateKey) {
    return RandomStreams.derive(replicateKey, -2);
  }

  /** For the trajectories of multilevel splitting. */
  public static long clones(long replicateKey) {
    return RandomStreams.derive(replicateKey, -5);
  }

  /** The seeds for a patch's {@code initial} and {@code patches}. */
  public static DoubleSupplier start(long replicateKey, int patch) {
    return Distribution.seeds(RandomStreams.derive(RandomStreams.derive(replicateKey, -3), patch));
  }

  /** By its name, so that adding another parameter leaves its values alone. */
  static DoubleSupplier parameter(long replicateKey, String name) {
    long key = RandomStreams.derive(replicateKey, -4);
    for (int i = 0; i < name.length(); i++) {
      key = RandomStreams.derive(key, name.charAt(i));
    }
    return Distribution.seeds(key);
  }

  /** Typical seeds that differ between parameters, so that their difference is not 0. */
  public static DoubleSupplier typical(String parameter) {
    return () -> Distribution.TYPICAL - 1000 - Math.floorMod(parameter.hashCode(), 9973);
  }
}
