package dev.patchwork.study;

import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import dev.patchwork.simulation.Audience;
import java.util.LinkedHashMap;
import java.util.Map;

/** Sums up the many trajectories of one repeat, so that they give out what one replicate does. */
final class RepeatAudience implements Audience {
  private final Audience out;
  private final Map<String, RunWarning> warnings = new LinkedHashMap<>();
  private ValidityReadings readings = ValidityReadings.NONE;
  private boolean wantsStart;
  private long events;

  /** With {@code wantsStart}, it passes on the first sample of time 0. */
  RepeatAudience(Audience out, boolean wantsStart) {
    this.out = out;
    this.wantsStart = wantsStart;
  }

  @Override
  public void accept(Observation observation) {
    if (observation instanceof Observation.Measured measured) {
      readings = readings.merge(measured.readings());
    } else if (observation instanceof Observation.Warned warned) {
      warnings.merge(
          warned.warning().topic(),
          warned.warning(),
          (a, b) -> b.severity() > a.severity() ? b : a);
    } else if (observation instanceof Observation.Sample sample
        && sample.time() == 0
        && wantsStart) {
      wantsStart = false;
      out.accept(observation);
    }
  }

  @Override
  public void stepped(double time, long more, boolean usedLanes) {
    events += more;
    out.stepped(0, more, usedLanes);
  }

  /** Ends the repeat with its estimate. */
  void conclude(double[] sums) {
    warnings.values().forEach(warning -> out.accept(new Observation.Warned(warning)));
    out.accept(new Observation.Measured(readings));
    out.accept(new Observation.Estimated(sums));
    out.accept(new Observation.Ended(-1, 0, events));
  }
}
