package dev.patchwork.contract.reference;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Means and variances at large counts: the path without noise, and the covariance C ← J·C·Jᵀ +
 * noise over each step. These are the exact moment equations of a linear network, and off by about
 * one individual in others. J is found by differences of whole steps, so it includes the shifted
 * time of a {@code when}.
 */
public final class LinearNoise implements MeanPath.PathWatcher {
  private static final double NUDGE = 0.01;

  private final BoundModel bound;
  private final MeanPath path;
  private final Forecast forecast = new Forecast(1e-3);

  /** The slots of the counts, which index the covariance in this order. */
  private final int[] slots;

  private double[][] covariance;

  /** Counts the thinnings of one change. The chosen one keeps a standard deviation more. */
  private int thinnings;

  private int chosen = -1;

  private LinearNoise(BoundModel bound) {
    this.bound = bound;
    path = new MeanPath(bound, new Instants(bound, List.of(), 1, this::thin));
    slots =
        bound.model.species.stream()
            .flatMapToInt(species -> IntStream.of(bound.slots(Forecast.TOTAL, species)))
            .sorted()
            .toArray();
    covariance = new double[slots.length][slots.length];
  }

  public static Forecast solve(BoundModel bound) {
    LinearNoise noise = new LinearNoise(bound);
    Forecast forecast = NoiselessLimit.solve(bound, noise.forecast, MeanPath.COARSE, noise);
    forecast.stoppingTime = OptionalDouble.empty();
    return forecast;
  }

  private Map<Double, Double> thin(double count, double probability) {
    double deviation =
        thinnings++ == chosen ? Math.sqrt(count * probability * (1 - probability)) : 0;
    return Map.of(count * probability + NUDGE * deviation, 1.0);
  }

  @Override
  public void step(double[] state, double time, double length) {
    addNoise(state, time + ForcingSpec.INSIDE, length / 2);
    double[] after = propagate(state, start -> path.step(start, time, length));
    addNoise(after, time + length - ForcingSpec.INSIDE, length / 2);
  }

  @Override
  public void intervention(double[] state, double time, List<Integer> due) {
    propagate(state, start -> path.settle(start, time, due));
  }

  @Override
  public void stop(double[] state, int tick) {
    for (Forecast.Probe probe : Forecast.probes(bound.model, tick)) {
      double variance = 0;
      int[] summed =
          bound.isRunning(state) ? bound.slots(probe.patch(), probe.species()) : new int[0];
      for (int one : summed) {
        for (int other : summed) {
          variance += covariance[index(one)][index(other)];
        }
      }
      variance = Math.max(0, variance);
      double mean = requireNonNull(forecast.counts.get(probe)).mean();
      forecast.counts.put(probe, new Expectation(mean, variance, 1));
      forecast.squares.put(probe, new Expectation(variance, 2 * variance * variance, 4 * variance));
    }
  }

  private int index(int slot) {
    return Arrays.binarySearch(slots, slot);
  }

  private void addNoise(double[] state, double time, double length) {
    for (BoundModel.Jump jump : bound.jumps) {
      double firings = jump.rate().in(state, time, false) * length;
      for (int i = 0; i < jump.slots().length; i++) {
        for (int j = 0; j < jump.slots().length; j++) {
          covariance[index(jump.slots()[i])][index(jump.slots()[j])] +=
              firings * jump.amounts()[i] * jump.amounts()[j];
        }
      }
    }
  }

  /** Carries the covariance through a change, and returns the state after it. */
  private double[] propagate(double[] state, UnaryOperator<double[]> change) {
    thinnings = 0;
    double[] after = change.apply(state);
    int draws = thinnings;
    double[][] transposed = new double[slots.length][slots.length];
    for (int i = 0; i < slots.length; i++) {
      if (covariance[i][i] > 0) {
        double[] nudged = state.clone();
        nudged[slots[i]] += NUDGE;
        transposed[i] = slope(after, change.apply(nudged));
      }
    }
    covariance = transposedTimes(transposedTimes(covariance, transposed), transposed);
    for (chosen = 0; chosen < draws; chosen++) {
      thinnings = 0;
      double[] effect = slope(after, change.apply(state));
      for (int i = 0; i < slots.length; i++) {
        for (int j = 0; j < slots.length; j++) {
          covariance[i][j] += effect[i] * effect[j];
        }
      }
    }
    chosen = -1;
    return after;
  }

  private double[] slope(double[] plain, double[] nudged) {
    return IntStream.of(slots).mapToDouble(slot -> (nudged[slot] - plain[slot]) / NUDGE).toArray();
  }

  /** Lᵀ·R. */
  private static double[][] transposedTimes(double[][] left, double[][] right) {
    double[][] product = new double[left.length][left.length];
    for (int k = 0; k < left.length; k++) {
      for (int i = 0; i < left.length; i++) {
        for (int j = 0; left[k][i] != 0 && j < left.length; j++) {
          product[i][j] += left[k][i] * right[k][j];
        }
      }
    }
    return product;
  }
}
