package dev.patchwork.model;

import java.util.OptionalInt;

/**
 * The {@code engine} block. It changes the speed and never the result.
 *
 * @param patchesPerActor empty for {@code auto}
 */
public record EngineSettings(int threads, OptionalInt patchesPerActor, Lanes lanes) {
  /** When vector lanes run, in a model that they can serve. */
  public enum Lanes {
    /** Wherever they prove faster. */
    AUTO,
    ON,
    OFF
  }
}
