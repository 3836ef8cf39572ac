package dev.patchwork.contract.reference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Solves the forward master equation by uniformisation, on the states that carry any weight. */
public final class MasterEquation {
  private static final double NEGLIGIBLE = 1e-11;
  private static final double PRECISION = 1e-6;

  /** A forcing counts by its mean over so many ticks, which errs by their square. */
  private static final int TICKS = 5;

  private static final double FORCED_PRECISION = 2e-3;

  private final BoundModel bound;
  private final Instants instants;
  private final RateInterpolation interpolation;
  private final StateTable table;
  private final Forecast forecast;
  private double[] distribution = StateTable.emptyDistribution();

  private MasterEquation(BoundModel bound) {
    this.bound = bound;
    forecast = new Forecast(bound.model.forcings.isEmpty() ? PRECISION : FORCED_PRECISION);
    instants =
        new Instants(
            bound, List.copyOf(bound.model.outcomes.values()), 1, MasterEquation::binomial);
    interpolation = new RateInterpolation(bound.model);
    table = new StateTable(bound, instants, interpolation.times);
  }

  public static Forecast solve(BoundModel bound) {
    return new MasterEquation(bound).run();
  }

  private Forecast run() {
    ModelSpec model = bound.model;
    start(instants.start(), 1, model.switches);
    int now = 0;
    for (Map.Entry<Integer, List<Integer>> stop : bound.stops().entrySet()) {
      while (now < stop.getKey()) {
        int next = model.forcings.isEmpty() ? stop.getKey() : Math.min(now + TICKS, stop.getKey());
        advance(
            model.timeScale.time(next - now),
            interpolation.meanWeights(model.timeScale.time(now), model.timeScale.time(next)));
        now = next;
      }
      intervene(model.timeScale.time(now), stop.getValue());
      if (model.sampleTicks().contains(now)) {
        observe(now);
      }
    }
    if (!(Math.abs(Arrays.stream(distribution).sum() - 1) < PRECISION)) {
      throw new Unsolvable("too much probability was dropped");
    }
    forecast.decide(model, this::chanceOf);
    return forecast;
  }

  private void start(double[] state, double probability, List<SwitchSpec> open) {
    if (open.isEmpty()) {
      distribution[table.indexOf(state)] += probability;
      return;
    }
    SwitchSpec first = open.get(0);
    for (int on = 0; on <= 1; on++) {
      for (int slot : bound.slots(Forecast.TOTAL, first.name())) {
        state[slot] = on;
      }
      start(
          state,
          probability * (on == 1 ? first.startsOn() : 1 - first.startsOn()),
          open.subList(1, open.size()));
    }
  }

  /** p(t) = Σ Poisson(k; Λt) · p(0) · (I + Q/Λ)^k, for any Λ above every state's total rate. */
  private void advance(double span, double[] weights) {
    double ceiling = 8;
    while (span > 0 && !advance(span, weights, ceiling)) {
      ceiling *= 1.5;
    }
  }

  /** False if a state's total rate is above the ceiling. */
  private boolean advance(double span, double[] weights, double ceiling) {
    double[] sum = StateTable.emptyDistribution();
    double[] term = distribution;
    double weight = Math.exp(-ceiling * span);
    if (weight == 0) {
      throw new Unsolvable("too stiff");
    }
    double remaining = 1;
    for (int k = 1; remaining > NEGLIGIBLE; k++) {
      double[] next = StateTable.emptyDistribution();
      for (int i = table.size() - 1; i >= 0; i--) {
        sum[i] += weight * term[i];
        if (term[i] * remaining > NEGLIGIBLE) {
          StateTable.Exits exits = table.exits(i);
          double total = exits.total(weights);
          if (total > ceiling) {
            return false;
          }
          next[i] += term[i] * (1 - total / ceiling);
          for (int j = 0; j < exits.targets().length; j++) {
            next[exits.targets()[j]] += term[i] * exits.rate(j, weights) / ceiling;
          }
        }
      }
      remaining -= weight;
      weight *= ceiling * span / k;
      term = next;
    }
    distribution = sum;
    return true;
  }

  private void intervene(double time, List<Integer> due) {
    double[] next = StateTable.emptyDistribution();
    for (int i = table.size() - 1; i >= 0; i--) {
      if (distribution[i] > NEGLIGIBLE) {
        for (Instants.Branch end : instants.settle(table.state(i), time, due)) {
          next[table.indexOf(end.state())] += distribution[i] * end.probability();
        }
      }
    }
    distribution = next;
  }

  private void observe(int tick) {
    forecast.running.put(tick, chanceOf(0));
    for (Forecast.Probe probe : Forecast.probes(bound.model, tick)) {
      int[] slots = bound.slots(probe.patch(), probe.species());
      double[] marginal = new double[1];
      for (int i = 0; i < table.size(); i++) {
        int count = 0;
        for (int slot : slots) {
          count += (int) table.state(i)[slot];
        }
        marginal = count < marginal.length ? marginal : Arrays.copyOf(marginal, count + 1);
        marginal[count] += distribution[i];
      }
      Expectation count = Expectation.of(marginal, n -> n);
      forecast.counts.put(probe, count);
      forecast.squares.put(probe, Expectation.of(marginal, n -> Math.pow(n - count.mean(), 2)));
    }
  }

  private Expectation chanceOf(int outcome) {
    return Expectation.chance(
        IntStream.range(0, table.size())
            .filter(i -> table.state(i)[bound.outcomeSlot()] == outcome)
            .mapToDouble(i -> distribution[i])
            .sum());
  }

  private static Map<Double, Double> binomial(double count, double probability) {
    Map<Double, Double> chances = new TreeMap<>();
    double ways = 1;
    for (int k = 0; k <= count; k++) {
      chances.put(
          (double) k, ways * Math.pow(probability, k) * Math.pow(1 - probability, count - k));
      ways *= (count - k) / (k + 1);
    }
    return chances;
  }
}
