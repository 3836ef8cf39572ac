package dev.patchwork.model;

/** Patches and the directed links between them. A link may repeat, and never loops. */
public sealed interface Space permits Lattice, CompleteGraph, Graph {
  int patches();

  /** The number of links that leave a patch. */
  int degree(int patch);

  int neighbour(int patch, int link);

  /** A link's factor on the movement rate. */
  default double weight(int patch, int link) {
    return 1;
  }

  /** The sum of the weights of the links that leave a patch. */
  default double outflow(int patch) {
    return degree(patch);
  }

  /** The link that a uniform number in [0, 1) picks, in proportion to the weights. */
  default int pick(int patch, double uniform) {
    return (int) (uniform * degree(patch));
  }

  default int row(int patch) {
    return 0;
  }

  default int column(int patch) {
    return patch;
  }

  default int layer(int patch) {
    return 0;
  }

  default String name(int patch) {
    return Integer.toString(patch);
  }
}
