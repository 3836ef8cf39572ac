package dev.patchwork.simulation;

import dev.patchwork.model.time.RegularTimes;
import dev.patchwork.model.time.SampleTimes;
import java.util.Optional;

/**
 * When a replicate is observed. Totals are also sampled at its start and end.
 *
 * @param frames when every patch is sampled
 * @param lastFrame whether every patch is sampled at the end
 * @param lastSnapshot whether the end state is saved, so that the run can be extended
 */
public record SamplingTimes(
    double until,
    SampleTimes samples,
    Optional<RegularTimes> frames,
    boolean lastFrame,
    boolean lastSnapshot) {

  public static SamplingTimes none(double until) {
    return new SamplingTimes(
        until,
        new SampleTimes(new SampleTimes.Plan(null, new double[0])),
        Optional.empty(),
        false,
        false);
  }

  public boolean isSample(double time) {
    return samples.contains(time);
  }

  public boolean isFrame(double time) {
    return frames.isPresent() && frames.get().contains(time);
  }

  /** The next time at which anything is sampled. */
  public double after(double time) {
    double next = Math.min(until, samples.after(time));
    return frames.isPresent() ? Math.min(next, frames.get().after(time)) : next;
  }
}
