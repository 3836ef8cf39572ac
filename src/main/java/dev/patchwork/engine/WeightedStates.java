package dev.patchwork.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** States from which trajectories go on, each with the probability that it stands for. */
final class WeightedStates {
  private final List<Handover> states = new ArrayList<>();

  /** The weights summed up to and including each state. */
  private double[] upTo = new double[16];

  void add(Handover state, double weight) {
    int size = states.size();
    upTo = size < upTo.length ? upTo : Arrays.copyOf(upTo, 2 * size);
    upTo[size] = weight() + weight;
    states.add(state);
  }

  List<Handover> states() {
    return states;
  }

  boolean isEmpty() {
    return states.isEmpty();
  }

  double weight() {
    return isEmpty() ? 0 : upTo[states.size() - 1];
  }

  /** The same for starts, where none stands for the certain start at time 0. */
  double probability() {
    return isEmpty() ? 1 : weight();
  }

  /** The state at a share of the whole weight, from 0 to 1. */
  Handover at(double share) {
    int found = Arrays.binarySearch(upTo, 0, states.size(), share * weight());
    return states.get(Math.min(states.size() - 1, found < 0 ? -found - 1 : found + 1));
  }
}
