package dev.patchwork.model.interventions;

import dev.patchwork.model.Model;
import dev.patchwork.model.time.RegularTimes;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** When a scenario's timed interventions happen. */
public final class InterventionTimes {
  private final List<Intervention> interventions;
  private final Map<Integer, RegularTimes> repeating = new HashMap<>();

  public InterventionTimes(Model model) {
    this(model.interventions());
  }

  /** For some of a scenario's interventions. */
  public InterventionTimes(List<Intervention> interventions) {
    this.interventions = interventions;
    for (int i = 0; i < interventions.size(); i++) {
      if (interventions.get(i).trigger() instanceof Intervention.Every every) {
        repeating.put(i, new RegularTimes(every.first(), every.interval()));
      }
    }
  }

  /** The first time of an intervention later than this one, or infinity. */
  public double after(double time) {
    double next = Double.POSITIVE_INFINITY;
    for (int i = 0; i < interventions.size(); i++) {
      next = Math.min(next, after(i, time));
    }
    return next;
  }

  /** The interventions due at a time, in the scenario's order. */
  public int[] due(double time) {
    if (interventions.isEmpty()) {
      return new int[0];
    }
    double before = Math.nextDown(time);
    return IntStream.range(0, interventions.size()).filter(i -> after(i, before) == time).toArray();
  }

  private double after(int intervention, double time) {
    if (interventions.get(intervention).trigger() instanceof Intervention.At at) {
      int found = Collections.binarySearch(at.times(), time);
      int next = found < 0 ? -found - 1 : found + 1;
      return next < at.times().size() ? at.times().get(next) : Double.POSITIVE_INFINITY;
    }
    RegularTimes ticks = repeating.get(intervention);
    return ticks == null ? Double.POSITIVE_INFINITY : ticks.after(time);
  }
}
