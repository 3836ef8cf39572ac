package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.kernel.ContinuousRates;

/** Slows the reactions that use up a patch's absent species until they take only what comes in. */
final class Rationing {
  private static final int ROUNDS = 50;

  private final ContinuousRates rateLaws;
  private final int species;
  private final double[] states;
  private final int offset;

  Rationing(ContinuousRates rateLaws, int species, double[] states, int offset) {
    this.rateLaws = rateLaws;
    this.species = species;
    this.states = states;
    this.offset = offset;
  }

  /** Lowers the patch's rates, and mends its counts' rates of change, which start at {@code at}. */
  void apply(double[] rates, double[] change, int at) {
    double[] cut = new double[rateLaws.reactions().size()];
    for (int round = 0; round < ROUNDS * species; round++) {
      int s = overdrawn(change, at);
      if (s < 0) {
        return;
      }
      double demand = 0;
      for (int r = 0; r < cut.length; r++) {
        demand -= Math.min(0, rateLaws.amount(r, s) * rates[r]);
      }
      double share = Math.min(1, -change[at + s] / demand);
      for (int r = 0; r < cut.length; r++) {
        cut[r] = rateLaws.amount(r, s) * rates[r] < 0 ? -share * rates[r] : 0;
        rates[r] += cut[r];
      }
      rateLaws.add(cut, change, at);
      change[at + s] = 0;
    }
  }

  /** The absent species that reactions would push furthest below zero, or −1. */
  private int overdrawn(double[] change, int at) {
    int worst = -1;
    double lowest = 0;
    for (int s = 0; s < species; s++) {
      if (states[offset + s] == 0 && change[at + s] < lowest) {
        worst = s;
        lowest = change[at + s];
      }
    }
    return worst;
  }
}
