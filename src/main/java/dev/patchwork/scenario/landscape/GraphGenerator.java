package dev.patchwork.scenario.landscape;

import dev.patchwork.model.space.Links;
import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.agrona.collections.LongHashSet;

/**
 * Draws the undirected graphs of {@code space.generate}, without loops or repeated links. A stored
 * run draws its graph again, so the draws for a seed are part of the run folder's format.
 */
public final class GraphGenerator {
  private final int size;
  private final long[] stream = new long[2];
  private final LongHashSet pairs;

  /** Two for each link. */
  private final int[] ends;

  private int filled;

  /** With room for size × degree / 2 links. */
  public GraphGenerator(int size, double degree, long seed) {
    this.size = size;
    ends = new int[2 * (int) Math.round(size * degree / 2)];
    pairs = new LongHashSet(ends.length);
    // No replicate has a negative number.
    RandomStreams.seed(stream, 0, RandomStreams.derive(seed, -0x6772617068L), 0);
  }

  /** Patch 0 is the hub. */
  public Links star() {
    IntStream.range(1, size).forEach(leaf -> link(0, leaf));
    return links();
  }

  /** Erdős and Rényi's G(n, M): every set of that many links is equally likely. */
  public Links random() {
    while (filled < ends.length) {
      link(below(size), below(size));
    }
    return links();
  }

  /**
   * Barabási and Albert (1999): each new node links to degree / 2 earlier ones, in proportion to
   * their degrees. The first link to all before them, until the mean degree is reached.
   */
  public Links scaleFree() {
    for (int node = 1; node < size; node++) {
      int before = filled;
      long wanted = Math.min(node, (node + 1L) * (ends.length / 2) / size - before / 2);
      for (int next = 0; filled < before + 2 * wanted; next++) {
        link(node, wanted == node ? next : ends[below(before)]);
      }
    }
    return links();
  }

  /**
   * Watts and Strogatz (1998): a ring, each of whose links moves its far end with a probability.
   */
  public Links smallWorld(double rewire) {
    int[] degrees = new int[size];
    Arrays.fill(degrees, ends.length / size);
    for (int link = 0; filled < ends.length; link++) {
      link(link % size, (link % size + 1 + link / size) % size);
    }
    for (int at = 0; at < ends.length; at += 2) {
      if (RandomStreams.uniform(RandomStreams.next(stream, 0)) < rewire
          && degrees[ends[at]] < size - 1) {
        int other = below(size);
        while (!isFree(ends[at], other)) {
          other = below(size);
        }
        degrees[ends[at + 1]]--;
        degrees[other]++;
        replace(at, ends[at], other);
      }
    }
    return links();
  }

  /**
   * Pairs the nodes' stubs at random. A pair that would be a loop or a repeat swaps ends with an
   * earlier link, and a rare dead end starts afresh. A dense graph is the complement of a sparse
   * one.
   */
  public Links regular() {
    int degree = ends.length / size;
    boolean dense = 2 * degree >= size;
    int[] stubs =
        IntStream.range(0, size * (dense ? size - 1 - degree : degree))
            .map(stub -> stub % size)
            .toArray();
    while (!paired(stubs)) {
      pairs.clear();
      filled = 0;
    }
    if (dense) {
      filled = 0;
      for (int node = 0; node < size; node++) {
        for (int other = 0; other < node; other++) {
          link(node, other);
        }
      }
    }
    return links();
  }

  private boolean paired(int[] stubs) {
    for (int at = stubs.length - 1; at > 0; at--) {
      int other = below(at + 1);
      int stub = stubs[other];
      stubs[other] = stubs[at];
      stubs[at] = stub;
    }
    for (int at = 0; at < stubs.length; at += 2) {
      int free = stubs[at + 1];
      for (int tries = 0; !link(stubs[at], free); tries++) {
        if (filled == 0 || tries > 1000) {
          return false;
        }
        int end = below(filled);
        if (isFree(free, ends[end ^ 1])) {
          int loose = ends[end];
          replace(end & ~1, free, ends[end ^ 1]);
          free = loose;
        }
      }
    }
    return true;
  }

  private boolean link(int a, int b) {
    boolean added = a != b && pairs.add(key(a, b));
    if (added) {
      ends[filled++] = a;
      ends[filled++] = b;
    }
    return added;
  }

  private boolean isFree(int a, int b) {
    return a != b && !pairs.contains(key(a, b));
  }

  private void replace(int at, int a, int b) {
    pairs.remove(key(ends[at], ends[at + 1]));
    pairs.add(key(a, b));
    ends[at] = a;
    ends[at + 1] = b;
  }

  private long key(int a, int b) {
    return (long) Math.min(a, b) * size + Math.max(a, b);
  }

  private int below(int bound) {
    return (int) (RandomStreams.uniform(RandomStreams.next(stream, 0)) * bound);
  }

  private Links links() {
    return Links.of(
            size, ends, IntStream.range(0, ends.length).map(at -> ends[at ^ 1]).toArray(), Map.of())
        .sorted();
  }
}
