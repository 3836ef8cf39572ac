package dev.patchwork.results.outline;

import dev.patchwork.model.time.SampleTimes;
import dev.patchwork.model.time.TimeAxis;
import org.jspecify.annotations.Nullable;

/**
 * A run's times, in its unit.
 *
 * @param end null if only outcomes end a replicate
 * @param sampled whether the user has asked for totals between the start and the end
 */
public record Timing(
    TimeAxis axis, @Nullable Double end, SampleTimes.Plan samples, boolean sampled) {

  /** Such as "days", or empty. */
  public String unit() {
    return axis.unitName();
  }

  /** The end, or infinity. */
  public double until() {
    return end == null ? Double.POSITIVE_INFINITY : end;
  }
}
