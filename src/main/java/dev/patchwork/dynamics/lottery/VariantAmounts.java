package dev.patchwork.dynamics.lottery;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Amounts by {@link Variant}, in ascending order of variant. */
final class VariantAmounts {
  private long[] variants = new long[2];
  private double[] amounts = new double[2];
  private int size;

  int size() {
    return size;
  }

  long variant(int entry) {
    return variants[entry];
  }

  double amount(int entry) {
    return amounts[entry];
  }

  /** A variant's amount; 0 if it is absent. */
  double of(long variant) {
    int entry = Arrays.binarySearch(variants, 0, size, variant);
    return entry < 0 ? 0 : amounts[entry];
  }

  double total() {
    double total = 0;
    for (int entry = 0; entry < size; entry++) {
      total += amounts[entry];
    }
    return total;
  }

  void set(int entry, double amount) {
    amounts[entry] = amount;
  }

  void clear() {
    size = 0;
  }

  /** Adding 0 makes no entry. */
  void add(long variant, double amount) {
    if (amount == 0) {
      return;
    }
    boolean last = size == 0 || variants[size - 1] < variant;
    int entry = last ? ~size : Arrays.binarySearch(variants, 0, size, variant);
    if (entry >= 0) {
      amounts[entry] += amount;
    } else {
      insert(~entry, variant, amount);
    }
  }

  void addAll(VariantAmounts other) {
    for (int entry = 0; entry < other.size; entry++) {
      add(other.variants[entry], other.amounts[entry]);
    }
  }

  /** Drops the variants whose amount has fallen to 0. */
  void prune() {
    int kept = 0;
    for (int entry = 0; entry < size; entry++) {
      if (amounts[entry] != 0) {
        variants[kept] = variants[entry];
        amounts[kept++] = amounts[entry];
      }
    }
    size = kept;
  }

  /** Writes the sum over each founding type's variants. */
  void byType(int types, double[] out, int offset) {
    Arrays.fill(out, offset, offset + types, 0);
    for (int entry = 0; entry < size; entry++) {
      out[offset + Variant.type(variants[entry])] += amounts[entry];
    }
  }

  void save(ByteBuffer out) {
    out.putInt(size);
    for (int entry = 0; entry < size; entry++) {
      out.putLong(variants[entry]);
      out.putDouble(amounts[entry]);
    }
  }

  void restore(ByteBuffer in) {
    clear();
    for (int left = in.getInt(); left > 0; left--) {
      add(in.getLong(), in.getDouble());
    }
  }

  private void insert(int entry, long variant, double amount) {
    if (size == variants.length) {
      variants = Arrays.copyOf(variants, 2 * size);
      amounts = Arrays.copyOf(amounts, 2 * size);
    }
    if (entry < size) {
      System.arraycopy(variants, entry, variants, entry + 1, size - entry);
      System.arraycopy(amounts, entry, amounts, entry + 1, size - entry);
    }
    variants[entry] = variant;
    amounts[entry] = amount;
    size++;
  }
}
