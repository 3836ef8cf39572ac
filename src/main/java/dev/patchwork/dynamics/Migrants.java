package dev.patchwork.dynamics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Migrants from one block to another. Never changed once built.
 *
 * @param kinds the species, or whatever else tells the dynamics what travels; under exact, the
 *     species' complement withdraws a hop that was sent before
 * @param values the time of a single hop under exact; otherwise the amount that travels
 */
public record Migrants(int[] sources, int[] targets, long[] kinds, double[] values) {

  /**
   * Kinds from these on carry a value of a patch's row for its neighbours, and a transfer, each
   * plus its place.
   */
  public static final long VIEW = -(1L << 61);

  public static final long TRANSFER = -(1L << 62);

  /** Whether this batch is sent at a stop, and not in a window. */
  public boolean isOfStop() {
    return kinds[0] < -(1L << 60);
  }

  public int size() {
    return sources.length;
  }

  /** In order of source, and otherwise as they are. */
  public Migrants bySource() {
    long[] order = new long[size()];
    Arrays.setAll(order, i -> (long) sources[i] << Integer.SIZE | i);
    Arrays.sort(order);
    Builder sorted = new Builder();
    for (long key : order) {
      int i = (int) key;
      sorted.add(sources[i], targets[i], kinds[i], values[i]);
    }
    return sorted.build();
  }

  /** Several batches, each in order of source, as one in that order. */
  public static Migrants merge(List<Migrants> batches) {
    if (batches.size() == 1) {
      return batches.get(0);
    }
    Builder merged = new Builder();
    int[] next = new int[batches.size()];
    PriorityQueue<Integer> heads =
        new PriorityQueue<>(Comparator.comparingInt(b -> batches.get(b).sources[next[b]]));
    IntStream.range(0, next.length).filter(b -> batches.get(b).size() > 0).forEach(heads::add);
    while (!heads.isEmpty()) {
      int b = heads.remove();
      Migrants from = batches.get(b);
      int limit =
          heads.isEmpty()
              ? Integer.MAX_VALUE
              : batches.get(heads.element()).sources[next[heads.element()]];
      int i = next[b];
      for (; i < from.size() && from.sources[i] <= limit; i++) {
        merged.add(from.sources[i], from.targets[i], from.kinds[i], from.values[i]);
      }
      next[b] = i;
      if (i < from.size()) {
        heads.add(b);
      }
    }
    return merged.build();
  }

  /** Collects a batch; {@link #build} empties it for the next. */
  public static final class Builder {
    private int[] sources = new int[4];
    private int[] targets = new int[4];
    private long[] kinds = new long[4];
    private double[] values = new double[4];
    private int size;

    public void add(int source, int target, long kind, double value) {
      if (size == sources.length) {
        sources = Arrays.copyOf(sources, 2 * size);
        targets = Arrays.copyOf(targets, 2 * size);
        kinds = Arrays.copyOf(kinds, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
      }
      sources[size] = source;
      targets[size] = target;
      kinds[size] = kind;
      values[size++] = value;
    }

    public boolean isEmpty() {
      return size == 0;
    }

    public Migrants build() {
      Migrants built =
          new Migrants(
              Arrays.copyOf(sources, size),
              Arrays.copyOf(targets, size),
              Arrays.copyOf(kinds, size),
              Arrays.copyOf(values, size));
      size = 0;
      return built;
    }
  }
}
