package dev.patchwork.dynamics;

import dev.patchwork.model.EngineSettings;
import java.util.OptionalInt;

/**
 * How a model is run. None of it changes a trajectory.
 *
 * @param recorded the patches whose events are recorded, ascending
 * @param replicates how many start one after the other, of which vector lanes may run some ahead
 */
public record Execution(int[] recorded, EngineSettings engine, long replicates) {
  public static final Execution PLAIN =
      new Execution(
          new int[0], new EngineSettings(1, OptionalInt.empty(), EngineSettings.Lanes.AUTO), 1);
}
