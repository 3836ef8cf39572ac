package dev.patchwork.dynamics.rejection;

import java.util.stream.IntStream;

/**
 * The upper bounds of a patch's channels, as the leaves of a tree in its record. A node has eight
 * children, and holds their sums and where each begins. Bounds seldom change, so it is built for
 * searching. Every sum comes from its children and cannot drift.
 */
final class BoundTree {
  private static final int FAN = 8;

  /** A node's sums are followed by their starts. */
  private static final int NODE = 2 * FAN;

  /** For each level from the leaves up: its first slot, and how many sums it has. */
  private final int[] levels;

  private final int[] sizes;
  private final int root;

  BoundTree(int firstSlot, int channels) {
    int height = 1;
    for (long leaves = FAN; leaves < channels; leaves *= FAN) {
      height++;
    }
    levels = new int[height];
    sizes = new int[height];
    int slot = firstSlot;
    for (int level = 0; level < height; level++) {
      levels[level] = slot;
      sizes[level] = level == 0 ? Math.max(1, channels) : nodes(level - 1);
      slot += NODE * nodes(level);
    }
    root = slot;
  }

  /** One past the last slot. */
  int end() {
    return root + 1;
  }

  int height() {
    return levels.length;
  }

  double total(double[] v, int o) {
    return v[o + root];
  }

  /** The slot of a channel's bound. */
  int leaf(int channel) {
    return slot(0, channel);
  }

  /** The first slot of a level's node, by its place in the level. */
  int node(int level, int node) {
    return levels[level] + NODE * node;
  }

  /**
   * Moves searches down one level. Each is at a node of the level that begins at {@code first},
   * with a point in that node's sum, and goes to the last child that begins at or before the point.
   */
  static void descend(double[] v, int first, int[] nodes, double[] points, int count) {
    for (int i = 0; i < count; i++) {
      int starts = first + NODE * nodes[i] + FAN;
      long beyond = Double.doubleToRawLongBits(points[i]) + 1;
      int at = starts + 4 * below(v[starts + 4], beyond);
      at += 2 * below(v[at + 2], beyond);
      at += below(v[at + 1], beyond);
      points[i] -= v[at];
      nodes[i] = FAN * nodes[i] + at - starts;
    }
  }

  /** 1 or 0, without a branch. The bits of numbers that are not negative order as they do. */
  private static int below(double start, long bits) {
    return (int) ((Double.doubleToRawLongBits(start) - bits) >>> 63);
  }

  /** The nodes above these channels, children first, as triples for {@link #sum}. */
  int[] above(int[] channels) {
    IntStream.Builder triples = IntStream.builder();
    int[] nodes = channels;
    for (int level = 0; level < levels.length; level++) {
      nodes = IntStream.of(nodes).map(node -> node / FAN).distinct().toArray();
      for (int node : nodes) {
        triples.add(node(level, node)).add(Math.min(FAN, sizes[level] - FAN * node));
        triples.add(level + 1 == levels.length ? root : slot(level + 1, node));
      }
    }
    return triples.build().toArray();
  }

  /** Sums nodes, each given by its first slot, its number of children and the slot of its sum. */
  static void sum(double[] v, int o, int[] nodes) {
    for (int i = 0; i < nodes.length; i += 3) {
      int at = o + nodes[i];
      double sum = 0;
      for (int child = 0; child < FAN; child++) {
        v[at + FAN + child] = sum;
        sum += v[at + child];
      }
      // No search may end in a child that is not there.
      for (int child = nodes[i + 1]; child < FAN; child++) {
        v[at + FAN + child] = Double.POSITIVE_INFINITY;
      }
      v[o + nodes[i + 2]] = sum;
    }
  }

  private int nodes(int level) {
    return (sizes[level] + FAN - 1) / FAN;
  }

  private int slot(int level, int index) {
    return node(level, index / FAN) + index % FAN;
  }
}
