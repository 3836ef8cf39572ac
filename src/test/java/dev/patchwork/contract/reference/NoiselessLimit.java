package dev.patchwork.contract.reference;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The forecast of the rate equations. */
public final class NoiselessLimit {
  private NoiselessLimit() {}

  public static Forecast solve(BoundModel bound) {
    return solve(bound, new Forecast(1e-6), MeanPath.FINE, new MeanPath.PathWatcher() {});
  }

  /** Fills in a forecast while another watcher follows the same path. */
  static Forecast solve(
      BoundModel bound, Forecast forecast, double fineness, MeanPath.PathWatcher other) {
    MeanPath path = MeanPath.of(bound, 1);
    double[] last =
        path.follow(
            fineness,
            new MeanPath.PathWatcher() {
              @Override
              public void step(double[] state, double time, double length) {
                other.step(state, time, length);
              }

              @Override
              public void intervention(double[] state, double time, List<Integer> due) {
                other.intervention(state, time, due);
              }

              @Override
              public void stop(double[] state, int tick) {
                if (bound.model.sampleTicks().contains(tick)) {
                  double running = bound.isRunning(state) ? 1 : 0;
                  forecast.running.put(tick, Expectation.certain(running));
                  for (Forecast.Probe probe : Forecast.probes(bound.model, tick)) {
                    double count =
                        IntStream.of(bound.slots(probe.patch(), probe.species()))
                            .mapToDouble(slot -> state[slot])
                            .sum();
                    forecast.counts.put(probe, Expectation.certain(running * count));
                  }
                  other.stop(state, tick);
                }
              }
            });
    forecast.decide(
        bound.model, outcome -> Expectation.certain(last[bound.outcomeSlot()] == outcome ? 1 : 0));
    forecast.stoppingTime = path.stoppingTime;
    return forecast;
  }

  /**
   * Whether the same things happen between the same samples when all thresholds are higher or lower
   * by a share. Otherwise a little noise or error may decide what a sample shows.
   */
  public static boolean isClearCut(BoundModel bound, double share) {
    List<Object> history = history(bound, 1);
    return history.equals(history(bound, 1 - share)) && history.equals(history(bound, 1 + share));
  }

  /**
   * Whether noise leaves the number of firings alone, and without outcomes each {@code when} fires.
   */
  public static boolean firesCleanly(BoundModel bound) {
    MeanPath path = MeanPath.of(bound, 1);
    path.follow(MeanPath.COARSE, new MeanPath.PathWatcher() {});
    return path.lapses == 0
        && IntStream.range(0, bound.model.interventions.size())
            .filter(
                i ->
                    bound.model.outcomes.isEmpty()
                        && bound.model.interventions.get(i).isConditional())
            .allMatch(
                i ->
                    IntStream.range(0, bound.patches)
                        .anyMatch(
                            patch -> path.instants.firings.containsKey(bound.flag(patch, i))));
  }

  private static List<Object> history(BoundModel bound, double factor) {
    MeanPath path = MeanPath.of(bound, factor);
    List<Object> history = new ArrayList<>();
    path.follow(
        MeanPath.COARSE,
        new MeanPath.PathWatcher() {
          @Override
          public void intervention(double[] state, double time, List<Integer> due) {
            stop(state, 0);
          }

          @Override
          public void stop(double[] state, int tick) {
            history.add(state[bound.outcomeSlot()]);
            history.add(Map.copyOf(path.instants.firings));
            history.add(path.lapses);
          }
        });
    return history;
  }
}
