package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.time.TimeBounds;
import dev.patchwork.expression.Interval;
import dev.patchwork.model.PointModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A patch's rates at one state and over a stretch of time, and what they do to its counts. For one
 * thread.
 */
final class PatchMotion {
  private final ContinuousRates rateLaws;
  private final @Nullable TimeBounds overTime;
  private final int species;
  private double from;
  private double to;

  /** The least and the most of each rate. They are one array unless a rate reads the time. */
  final double[] least;

  final double[] most;

  /** For each species, bounds on its drift, and its variance in a unit of time. */
  final double[] lowest;

  final double[] highest;
  final double[] noise;

  PatchMotion(StepNeeds needs) {
    PointModel pointModel = needs.setup.pointModel();
    rateLaws = needs.rateLaws;
    species = pointModel.model().species().size();
    overTime =
        pointModel.timeSlots().count() == 0
            ? null
            : new TimeBounds(pointModel.timeSlots(), rateLaws.laws(), pointModel.parameters());
    most = new double[rateLaws.size()];
    least = overTime == null ? most : new double[most.length];
    lowest = new double[species];
    highest = new double[species];
    noise = new double[species];
  }

  void during(double start, double end) {
    from = start;
    to = end;
  }

  /** An impossible rate counts as 0, and is for the run itself to report. */
  void at(double[] state) {
    if (overTime == null) {
      rateLaws.written(state, 0, most);
    } else {
      overTime.during(from, to, state, 0);
      for (int r = 0; r < most.length; r++) {
        Interval bounds = overTime.of(r);
        least[r] = bounds.low();
        most[r] = bounds.high();
      }
      rateLaws.dropImpossible(state, least);
    }
    rateLaws.dropImpossible(state, most);
    rateLaws.moments(least, most, lowest, highest, noise);
  }

  double speed(int of) {
    return Math.max(highest[of], -lowest[of]);
  }

  /** The drift at the highest rates. */
  void drift(double[] state, double[] out) {
    at(state);
    Arrays.fill(out, 0, species, 0);
    rateLaws.add(most, out, 0);
  }
}
