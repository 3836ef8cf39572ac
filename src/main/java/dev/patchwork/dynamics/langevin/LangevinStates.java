package dev.patchwork.dynamics.langevin;

import java.nio.ByteBuffer;

/**
 * The states of a block's patches. Noise can take a count below zero. That debt is kept, because
 * forgiving it would create individuals, but rates and interventions read it as zero.
 */
final class LangevinStates {
  final double[] values;
  private final int species;
  private final int width;

  LangevinStates(int patches, int species, int width) {
    this.species = species;
    this.width = width;
    values = new double[patches * width];
  }

  void readWithoutDebts(int index, double[] view) {
    System.arraycopy(values, index * width, view, 0, width);
    for (int s = 0; s < species; s++) {
      view[s] = view[s] <= 0 ? 0 : view[s];
    }
  }

  /** A count that the view leaves at zero keeps its debt. */
  void writeKeepingDebts(int index, double[] view) {
    for (int slot = 0; slot < width; slot++) {
      if (!(slot < species && view[slot] == 0 && values[index * width + slot] < 0)) {
        values[index * width + slot] = view[slot];
      }
    }
  }

  /** Returns what puts a patch back to a view, with the debts that it has now. */
  Runnable restorer(int index, double[] view) {
    double[] saved = view.clone();
    for (int s = 0; s < species; s++) {
      saved[s] = saved[s] == 0 ? Math.min(0, values[index * width + s]) : saved[s];
    }
    return () -> System.arraycopy(saved, 0, values, index * width, width);
  }

  int size() {
    return values.length / width;
  }

  void add(int index, int of, double amount) {
    values[index * width + of] += amount;
  }

  void save(int index, ByteBuffer out) {
    for (int slot = index * width; slot < (index + 1) * width; slot++) {
      out.putDouble(values[slot]);
    }
  }

  void restore(int index, ByteBuffer in) {
    for (int slot = index * width; slot < (index + 1) * width; slot++) {
      values[slot] = in.getDouble();
    }
  }
}
