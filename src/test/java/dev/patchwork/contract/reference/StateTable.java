package dev.patchwork.contract.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers the states of a small model as they are met, and keeps the rates between them. */
final class StateTable {
  private static final int LIMIT = 4000;

  private final BoundModel bound;
  private final Instants instants;
  private final List<double[]> states = new ArrayList<>();
  private final List<@Nullable Exits> exits = new ArrayList<>();
  private final Map<StateKey, Integer> numbers = new HashMap<>();

  /** The times at which the rates are taken. */
  private final double[] times;

  /** Each exit's rate at each of the times. */
  record Exits(int[] targets, double[][] rates) {
    double rate(int exit, double[] weights) {
      double rate = 0;
      for (int k = 0; k < weights.length; k++) {
        rate += weights[k] * rates[k][exit];
      }
      return rate;
    }

    double total(double[] weights) {
      double total = 0;
      for (int exit = 0; exit < targets.length; exit++) {
        total += rate(exit, weights);
      }
      return total;
    }
  }

  private record StateKey(double[] state) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof StateKey key && Arrays.equals(state, key.state);
    }

    /** Arrays.hashCode leaves few bits of small whole numbers. */
    @Override
    public int hashCode() {
      int hash = 0;
      for (double value : state) {
        hash = 1_000_003 * hash + (int) (value * 16);
      }
      return hash;
    }
  }

  StateTable(BoundModel bound, Instants instants, double[] times) {
    this.bound = bound;
    this.instants = instants;
    this.times = times;
  }

  /** An array with room for every state's probability. */
  static double[] emptyDistribution() {
    return new double[LIMIT];
  }

  int size() {
    return states.size();
  }

  double[] state(int index) {
    return states.get(index);
  }

  /** All states with the same outcome are one, with no individuals. */
  int indexOf(double[] state) {
    double[] kept = state.clone();
    if (!bound.isRunning(state)) {
      Arrays.fill(kept, 0, bound.outcomeSlot(), 0);
    }
    return numbers.computeIfAbsent(
        new StateKey(kept),
        key -> {
          if (states.size() == LIMIT) {
            throw new Unsolvable("too many states");
          }
          states.add(kept);
          exits.add(null);
          return states.size() - 1;
        });
  }

  Exits exits(int index) {
    Exits known = exits.get(index);
    if (known == null) {
      known = explore(states.get(index));
      exits.set(index, known);
    }
    return known;
  }

  private Exits explore(double[] state) {
    List<Map<Integer, Double>> rates =
        Arrays.stream(times).mapToObj(time -> rates(state, time)).toList();
    int[] targets =
        rates.stream()
            .flatMap(one -> one.keySet().stream())
            .distinct()
            .mapToInt(target -> target)
            .toArray();
    double[][] values =
        rates.stream()
            .map(
                one ->
                    Arrays.stream(targets)
                        .mapToDouble(target -> one.getOrDefault(target, 0.0))
                        .toArray())
            .toArray(double[][]::new);
    return new Exits(targets, values);
  }

  /** The rates are kept, so a {@code when} may not read the time, which is NaN for it. */
  private Map<Integer, Double> rates(double[] state, double time) {
    Map<Integer, Double> rates = new LinkedHashMap<>();
    for (BoundModel.Jump jump : bound.isRunning(state) ? bound.jumps : List.<BoundModel.Jump>of()) {
      double rate = jump.rate().in(state, time, true);
      if (rate == 0) {
        continue;
      }
      double[] next = state.clone();
      boolean possible = true;
      for (int i = 0; i < jump.slots().length; i++) {
        next[jump.slots()[i]] += jump.amounts()[i];
        possible &= next[jump.slots()[i]] >= 0;
      }
      if (possible) {
        if (!(rate > 0)) {
          throw new IllegalStateException("a rate of " + rate + " in " + Arrays.toString(state));
        }
        for (Instants.Branch end : instants.settle(next, Double.NaN, List.of())) {
          rates.merge(indexOf(end.state()), rate * end.probability(), Double::sum);
        }
      }
    }
    return rates;
  }
}
