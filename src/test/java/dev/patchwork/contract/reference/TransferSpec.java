package dev.patchwork.contract.reference;

/**
 * Each individual of a species moves between two patches with a probability. A model's transfers
 * share one tick.
 */
public record TransferSpec(int tick, int from, int to, String species, double share) {
  /** Stands for them among the interventions that are due. */
  static final int DUE = -1;
}
