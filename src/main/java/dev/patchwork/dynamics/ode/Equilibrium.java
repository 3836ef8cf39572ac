package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.time.TimeBounds;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Interval;
import dev.patchwork.expression.PathBounds;
import dev.patchwork.model.PointModel;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Tells whether {@link RateEquations} have come to rest. */
public final class Equilibrium {
  /** At rest, no count's net change is more than this share of its gains and losses. */
  private static final double REST = 1e-8;

  /** A count that has died out is still followed well down to this share of that threshold. */
  private static final double FOLLOWED = 1e-6;

  private final RateEquations equations;
  private final PointModel pointModel;
  private final double[] states;
  private final int width;
  private @Nullable TimeBounds future;

  Equilibrium(RateEquations equations, PointModel pointModel, double[] states) {
    this.equations = equations;
    this.pointModel = pointModel;
    this.states = states;
    width = pointModel.width();
  }

  /** Whether gains and losses cancel for every count, but for those that are dying out. */
  public boolean holds(double[] counts) {
    double[] change = new double[counts.length];
    equations.load(counts, s -> true);
    equations.derive(change);
    IntFunction<IntFunction<PathBounds>> loaded =
        patch -> slot -> PathBounds.constant(states[patch * width + slot]);
    double[] turnover = equations.turnover(equations.counts(), loaded);
    for (int i = 0; i < change.length; i++) {
      if (Math.abs(change[i]) > REST * turnover[i]) {
        return false;
      }
    }
    equations.derive(counts, change);
    turnover = equations.turnover(counts, loaded);
    CountScales scales = equations.scales();
    for (int i = 0; i < change.length; i++) {
      double extinct = scales.extinct(i % scales.species());
      boolean rare = counts[i] <= extinct && counts[i] > FOLLOWED * extinct;
      if (rare && change[i] > REST * turnover[i]) {
        return false;
      }
    }
    return true;
  }

  /** Whether it {@link #holds}, and no rate will ever change with time. */
  boolean lasts(double[] counts, double time) {
    equations.at(time);
    if (!holds(counts)) {
      return false;
    }
    equations.load(counts, s -> true);
    List<Expression> laws = equations.laws();
    for (int patch = 0; patch < equations.patches() && equations.clock().runs(); patch++) {
      future =
          future == null
              ? new TimeBounds(pointModel.timeSlots(), laws, pointModel.parameters())
              : future;
      future.during(time, TimeBounds.FOREVER, states, patch * width);
      for (int rate = 0; rate < laws.size(); rate++) {
        Interval bounds = future.of(rate);
        if (bounds.low() != bounds.high()) {
          return false;
        }
      }
    }
    return true;
  }
}
