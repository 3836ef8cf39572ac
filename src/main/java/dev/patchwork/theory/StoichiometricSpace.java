package dev.patchwork.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The directions in which reactions can move a state, in reduced echelon form. Whatever lies
 * outside them is conserved. A vector's coordinates in this basis are its entries at the pivots.
 */
final class StoichiometricSpace {
  private static final double ROUNDING = 1e-9;

  private final List<double[]> basis = new ArrayList<>();
  private final List<Integer> pivots = new ArrayList<>();

  /** Adds a direction; false if it was spanned already. */
  boolean add(double[] direction) {
    double[] rest = direction.clone();
    for (int i = 0; i < rank(); i++) {
      subtract(rest, rest[pivot(i)], vector(i));
    }
    int pivot = 0;
    for (int j = 1; j < rest.length; j++) {
      pivot = Math.abs(rest[j]) > Math.abs(rest[pivot]) ? j : pivot;
    }
    double lead = rest[pivot];
    if (Math.abs(lead) < ROUNDING) {
      return false;
    }
    Arrays.setAll(rest, j -> rest[j] / lead);
    for (double[] vector : basis) {
      subtract(vector, vector[pivot], rest);
    }
    basis.add(rest);
    pivots.add(pivot);
    return true;
  }

  int rank() {
    return basis.size();
  }

  double[] vector(int index) {
    return basis.get(index);
  }

  int pivot(int index) {
    return pivots.get(index);
  }

  private static void subtract(double[] from, double times, double[] vector) {
    for (int j = 0; j < from.length; j++) {
      from[j] -= times * vector[j];
    }
  }
}
