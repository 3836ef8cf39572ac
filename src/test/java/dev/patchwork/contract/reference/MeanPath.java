package dev.patchwork.contract.reference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The path of a model without noise, by classical Runge–Kutta steps and bisection. */
final class MeanPath {
  /** Steps, as shares of the time in which the quickest count is lost. */
  static final double FINE = 0.03;

  static final double COARSE = 0.25;

  /** Of one {@code when} in one patch, each of which costs a bisection. */
  private static final int MOST_FIRINGS = 30;

  final Instants instants;

  /** When the path met an outcome. */
  OptionalDouble stoppingTime = OptionalDouble.empty();

  /** How often a condition turned false of itself. Noise would make it true again at once. */
  int lapses;

  private final BoundModel bound;

  /** Follows a path. Each method gets the state before the change. */
  interface PathWatcher {
    default void step(double[] state, double time, double length) {}

    default void intervention(double[] state, double time, List<Integer> due) {}

    /** After everything at a tick with a sample or a timed intervention. */
    default void stop(double[] state, int tick) {}
  }

  MeanPath(BoundModel bound, Instants instants) {
    this.bound = bound;
    this.instants = instants;
  }

  /** With the model's outcomes, and every threshold's level multiplied by a factor. */
  static MeanPath of(BoundModel bound, double factor) {
    return new MeanPath(
        bound,
        new Instants(bound, List.copyOf(bound.model.outcomes.values()), factor, MeanPath::share));
  }

  static Map<Double, Double> share(double count, double probability) {
    return Map.of(count * probability, 1.0);
  }

  /** Returns the last state. */
  double[] follow(double fineness, PathWatcher watcher) {
    double[] state = instants.start();
    double time = 0;
    for (Map.Entry<Integer, List<Integer>> stop : bound.stops().entrySet()) {
      double end = bound.model.timeScale.time(stop.getKey());
      while (time < end && bound.isRunning(state)) {
        double next =
            Math.min(
                end,
                time
                    + fineness
                        / ((bound.model.forcings.isEmpty() ? 2 : 8)
                            + pace(state, time + ForcingSpec.INSIDE)));
        watcher.step(state, time, next - time);
        state = step(state, time, next - time);
        time = next;
        if (instants.firings.values().stream().anyMatch(count -> count > MOST_FIRINGS)) {
          throw new Unsolvable("a condition fires too often");
        }
      }
      watcher.intervention(state, end, stop.getValue());
      state = settle(state, end, stop.getValue());
      watcher.stop(state, stop.getKey());
    }
    return state;
  }

  double[] settle(double[] state, double time, List<Integer> due) {
    double[] settled = instants.settle(state, time, due).get(0).state();
    if (stoppingTime.isEmpty() && !bound.isRunning(settled)) {
      stoppingTime = OptionalDouble.of(time);
    }
    return settled;
  }

  /** One step, with whatever conditions change in it. */
  double[] step(double[] state, double time, double length) {
    double[] current = state;
    double done = 0;
    for (int changes = 0; bound.isRunning(current); changes++) {
      double low = 0;
      double high = length - done;
      double[] next = rungeKutta(current, time + done, high);
      if (!instants.isUnsettled(next, time + length)) {
        return next;
      }
      if (changes == 100) {
        throw new Unsolvable("a condition changes without end");
      }
      while (high - low > 1e-11) {
        double middle = (low + high) / 2;
        if (instants.isUnsettled(rungeKutta(current, time + done, middle), time + done + middle)) {
          high = middle;
        } else {
          low = middle;
        }
      }
      Map<Integer, Integer> fired = Map.copyOf(instants.firings);
      current = settle(rungeKutta(current, time + done, high), time + done + high, List.of());
      lapses += bound.isRunning(current) && fired.equals(instants.firings) ? 1 : 0;
      done += high;
    }
    return current;
  }

  private double[] rungeKutta(double[] state, double time, double h) {
    double[] k1 = drift(state, time + ForcingSpec.INSIDE);
    double[] k2 = drift(plus(state, h / 2, k1), time + h / 2);
    double[] k3 = drift(plus(state, h / 2, k2), time + h / 2);
    double[] k4 = drift(plus(state, h, k3), time + h - ForcingSpec.INSIDE);
    return plus(plus(plus(plus(state, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
  }

  private static double[] plus(double[] state, double factor, double[] change) {
    double[] sum = new double[state.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = state[i] + factor * change[i];
    }
    return sum;
  }

  private double[] drift(double[] state, double time) {
    double[] drift = new double[state.length];
    for (BoundModel.Jump jump : bound.jumps) {
      double rate = jump.rate().in(state, time, false);
      for (int i = 0; i < jump.slots().length; i++) {
        drift[jump.slots()[i]] += jump.amounts()[i] * rate;
      }
    }
    return drift;
  }

  /** The highest rate per head at which any count is lost. */
  double pace(double[] state, double time) {
    double[] losses = new double[state.length];
    for (BoundModel.Jump jump : bound.jumps) {
      double rate = jump.rate().in(state, time, false);
      for (int i = 0; i < jump.slots().length; i++) {
        int slot = jump.slots()[i];
        if (jump.amounts()[i] < 0 && state[slot] > 0) {
          losses[slot] -= jump.amounts()[i] * rate / state[slot];
        }
      }
    }
    return Arrays.stream(losses).max().orElseThrow();
  }
}
