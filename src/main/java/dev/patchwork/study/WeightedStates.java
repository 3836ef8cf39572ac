package dev.patchwork.study;

import dev.patchwork.simulation.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * States from which trajectories go on, each with its progress and the probability that it stands
 * for.
 */
final class WeightedStates {
  private final List<Start> states = new ArrayList<>();
  private double[] progress = new double[16];

  /** The weights summed up to and including each state. */
  private double[] upTo = new double[16];

  /** A state, and the trial with the draws that its trajectory has begun with. */
  record Start(State state, Trial trial) {}

  void add(Start state, double reached, double weight) {
    if (size() == upTo.length) {
      upTo = Arrays.copyOf(upTo, 2 * size());
      progress = Arrays.copyOf(progress, 2 * size());
    }
    upTo[size()] = weight() + weight;
    progress[size()] = reached;
    states.add(state);
  }

  int size() {
    return states.size();
  }

  boolean isEmpty() {
    return states.isEmpty();
  }

  double[] progress() {
    return Arrays.copyOf(progress, size());
  }

  double weight() {
    return isEmpty() ? 0 : upTo[size() - 1];
  }

  /** The same for starts, where none stands for the certain start at time 0. */
  double probability() {
    return isEmpty() ? 1 : weight();
  }

  /** The state at a share of the whole weight, from 0 to 1; empty if there is none. */
  Optional<Start> at(double share) {
    int found = Arrays.binarySearch(upTo, 0, size(), share * weight());
    return isEmpty()
        ? Optional.empty()
        : Optional.of(states.get(Math.min(size() - 1, found < 0 ? -found - 1 : found + 1)));
  }
}
