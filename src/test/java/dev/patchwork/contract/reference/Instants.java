package dev.patchwork.contract.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * What takes no time: interventions and outcomes. An outcome is judged after every change, so it
 * counts however briefly it holds, but the timed interventions of one instant are one step.
 */
final class Instants {
  /** A {@code when} is armed while false, waits once it has turned true, and is then spent. */
  private static final double ARMED = 0;

  private static final double WAITING = 1;
  private static final double SPENT = 2;
  private static final int LONGEST_CHAIN = 50;

  /** Each {@code when} that fired, as its flag's slot. */
  final Map<Integer, Integer> firings = new TreeMap<>();

  private final BoundModel bound;
  private final List<InterventionSpec> interventions;
  private final List<Threshold> outcomes;
  private final double factor;
  private final Thinning thinning;

  record Branch(double[] state, double probability) {}

  /** The possible numbers of survivors, with their probabilities. */
  interface Thinning {
    Map<Double, Double> survivors(double count, double probability);
  }

  /** Every threshold's level is multiplied by the factor. */
  Instants(BoundModel bound, List<Threshold> outcomes, double factor, Thinning thinning) {
    this.bound = bound;
    this.outcomes = outcomes;
    this.factor = factor;
    this.thinning = thinning;
    interventions = bound.model.interventions;
  }

  /** Every condition is armed, so one that holds at the start fires then. */
  double[] start() {
    return bound.start();
  }

  /** Whether an outcome holds, or a condition has changed since the last {@link #settle}. */
  boolean isUnsettled(double[] state, double time) {
    double[] updated = state.clone();
    updateFlags(updated, time, WAITING);
    return outcome(state) > 0 || !Arrays.equals(state, updated);
  }

  /** What follows from a change of counts, and then from the timed interventions that are due. */
  List<Branch> settle(double[] state, double time, List<Integer> due) {
    List<Branch> ends = new ArrayList<>();
    if (due.contains(TransferSpec.DUE) && bound.isRunning(state)) {
      transfer(
          new Branch(state.clone(), 1),
          0,
          new double[state.length],
          branch -> settle(branch, time, due.subList(1, due.size()), false, 0, ends));
    } else {
      settle(new Branch(state.clone(), 1), time, due, false, 0, ends);
    }
    return ends;
  }

  /** All leave in their order, and then all land. */
  private void transfer(Branch branch, int row, double[] underWay, Consumer<Branch> then) {
    if (row == bound.model.transfers.size()) {
      then.accept(
          new Branch(
              IntStream.range(0, underWay.length)
                  .mapToDouble(slot -> branch.state[slot] + underWay[slot])
                  .toArray(),
              branch.probability));
      return;
    }
    TransferSpec one = bound.model.transfers.get(row);
    int from = bound.slot(one.from(), one.species());
    thinning
        .survivors(branch.state[from], one.share())
        .forEach(
            (moved, probability) -> {
              double[] state = branch.state.clone();
              double[] more = underWay.clone();
              state[from] -= moved;
              more[bound.slot(one.to(), one.species())] += moved;
              transfer(new Branch(state, branch.probability * probability), row + 1, more, then);
            });
  }

  private void settle(
      Branch branch,
      double time,
      List<Integer> due,
      boolean timedBegun,
      int depth,
      List<Branch> ends) {
    double[] state = branch.state;
    if (depth > LONGEST_CHAIN) {
      throw new Unsolvable("interventions set each other off without end");
    }
    double[] flagged = state.clone();
    updateFlags(flagged, time, WAITING);
    boolean betweenTimed = timedBegun && !due.isEmpty() && firstWaiting(flagged) < 0;
    if (bound.isRunning(state) && !betweenTimed) {
      state[bound.outcomeSlot()] = outcome(state);
    }
    if (!bound.isRunning(state)) {
      ends.add(branch);
      return;
    }
    updateFlags(state, time, WAITING);
    int waiting = firstWaiting(state);
    if (waiting < 0 && due.isEmpty()) {
      ends.add(branch);
      return;
    }
    int index = waiting < 0 ? due.get(0) : waiting;
    InterventionSpec intervention = interventions.get(index);
    List<Branch> branches = List.of(branch);
    for (int patch = 0; patch < bound.patches; patch++) {
      int flag = bound.flag(patch, index);
      if (waiting < 0
          ? intervention.appliesTo(bound.in(state, patch, time))
          : state[flag] == WAITING) {
        List<Branch> next = new ArrayList<>();
        for (Branch before : branches) {
          next.addAll(fire(index, patch, time, before));
        }
        branches = next;
      }
    }
    for (Branch next : branches) {
      settle(
          next,
          time,
          waiting < 0 ? due.subList(1, due.size()) : due,
          timedBegun || waiting < 0,
          depth + 1,
          ends);
    }
  }

  /** All values come from the state before, and thinning follows setting. */
  private List<Branch> fire(int index, int patch, double time, Branch before) {
    InterventionSpec intervention = interventions.get(index);
    NamedValues values = bound.in(before.state, patch, time);
    double[] set = before.state.clone();
    if (intervention.isConditional()) {
      set[bound.flag(patch, index)] = SPENT;
      firings.merge(bound.flag(patch, index), 1, Integer::sum);
    }
    intervention.set().forEach((key, value) -> set[bound.slot(patch, key)] = value.of(values));
    List<Branch> branches = List.of(new Branch(set, before.probability));
    for (Map.Entry<String, Term> keep : intervention.keep().entrySet()) {
      int slot = bound.slot(patch, keep.getKey());
      List<Branch> thinned = new ArrayList<>();
      for (Branch branch : branches) {
        thinning
            .survivors(branch.state[slot], keep.getValue().of(values))
            .forEach(
                (survivors, probability) -> {
                  double[] state = branch.state.clone();
                  state[slot] = survivors;
                  thinned.add(new Branch(state, branch.probability * probability));
                });
      }
      branches = thinned;
    }
    return branches;
  }

  private void updateFlags(double[] state, double time, double onTurningTrue) {
    for (int i = 0; i < interventions.size(); i++) {
      if (interventions.get(i).occasion() instanceof Occasion.Crossing crossing) {
        for (int patch = 0; patch < bound.patches; patch++) {
          NamedValues values = bound.in(state, patch, time);
          int flag = bound.flag(patch, i);
          boolean holds =
              interventions.get(i).appliesTo(values) && crossing.threshold().holds(values, factor);
          if (holds && state[flag] == ARMED) {
            state[flag] = onTurningTrue;
          } else if (!holds && state[flag] == SPENT) {
            state[flag] = ARMED;
          }
        }
      }
    }
  }

  private int firstWaiting(double[] state) {
    for (int i = 0; i < interventions.size(); i++) {
      for (int patch = 0; patch < bound.patches; patch++) {
        if (state[bound.flag(patch, i)] == WAITING) {
          return i;
        }
      }
    }
    return -1;
  }

  private int outcome(double[] state) {
    for (int i = 0; i < outcomes.size(); i++) {
      if (outcomes.get(i).holds(bound.totals(state), factor)) {
        return i + 1;
      }
    }
    return 0;
  }
}
