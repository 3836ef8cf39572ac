package dev.patchwork.dynamics.kernel;

import dev.patchwork.model.Reaction;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Where a {@link SparseKernel}'s sums lie in a patch's record, and which each channel touches. */
final class SumTree {
  static final SumTree EMPTY = new SumTree(0, List.of(), 0, species -> IntStream.empty());
  static final int FAN = 8;

  /** A longer list for each of many channels would fill the memory. */
  private static final int LONGEST_LIST = 128;

  private static final int[] BY_SPECIES = new int[0];

  /** The first slot of each level, from the rates up to the root. */
  private final int[] levels;

  /** Pairs of a sum's slot and its first child's, children first. */
  private final int[] all;

  /** The sums above each species' readers, and above each channel's unless they are many. */
  private final int[][] bySpecies;

  private final int[][] touched;

  /** Pairs of species and amount. */
  private final int[][] changes;

  /** {@code readers} gives the channels whose rates follow from a species. */
  SumTree(int firstSlot, List<EventChannel> channels, int species, IntFunction<IntStream> readers) {
    levels = levels(firstSlot, channels.size());
    bySpecies =
        IntStream.range(0, species).mapToObj(s -> above(readers.apply(s))).toArray(int[][]::new);
    all = above(IntStream.range(0, channels.size()));
    touched = new int[channels.size()][];
    changes = new int[channels.size()][];
    for (int k = 0; k < touched.length; k++) {
      List<Reaction.Change> own = channels.get(k).changes();
      boolean many = own.stream().mapToInt(c -> bySpecies[c.species()].length).sum() > LONGEST_LIST;
      touched[k] =
          many ? BY_SPECIES : above(own.stream().flatMapToInt(c -> readers.apply(c.species())));
      changes[k] = Reaction.Change.pairs(own);
    }
  }

  private static int[] levels(int firstSlot, int channels) {
    List<Integer> starts = new ArrayList<>(List.of(firstSlot));
    int size = Math.max(1, channels);
    do {
      size = (size + FAN - 1) / FAN;
      starts.add(starts.get(starts.size() - 1) + FAN * size);
    } while (size > 1);
    return starts.stream().mapToInt(Integer::intValue).toArray();
  }

  static int end(int firstSlot, int channels) {
    int[] levels = levels(firstSlot, channels);
    return levels[levels.length - 1] + 1;
  }

  /** One past the last slot. */
  int end() {
    return root() + 1;
  }

  int[] changes(int channel) {
    return changes[channel];
  }

  double sumAll(double[] v, int o) {
    return sum(v, o, all);
  }

  double sumAfter(double[] v, int o, int channel) {
    for (int i = 0; touched[channel].length == 0 && i < changes[channel].length; i += 2) {
      sum(v, o, bySpecies[changes[channel][i]]);
    }
    return sum(v, o, touched[channel]);
  }

  /** {@code edges} is scratch space for eight sums, the first of them zero. */
  int choose(double[] v, int o, double uniform, double[] edges) {
    double x = uniform * v[o + root()];
    int node = 0;
    for (int level = levels.length - 2; level >= 0; level--) {
      int at = o + levels[level] + FAN * node;
      double pair = v[at] + v[at + 1];
      double four = pair + (v[at + 2] + v[at + 3]);
      double six = four + (v[at + 4] + v[at + 5]);
      edges[1] = v[at];
      edges[2] = pair;
      edges[3] = pair + v[at + 2];
      edges[4] = four;
      edges[5] = four + v[at + 4];
      edges[6] = six;
      edges[7] = six + v[at + 6];
      int child =
          FAN
              - 1
              - (under(x, edges[1])
                  + under(x, edges[2])
                  + under(x, edges[3])
                  + under(x, edges[4])
                  + under(x, edges[5])
                  + under(x, edges[6])
                  + under(x, edges[7]));
      x -= edges[child];
      // Rounding can leave x on a child that has no rate.
      while (v[at + child] == 0) {
        child = (child + FAN - 1) % FAN;
      }
      node = FAN * node + child;
    }
    return node;
  }

  /** 1 or 0 by the sign bit, as a comparison would be a mispredicted branch. */
  private static int under(double x, double edge) {
    return (int) (Double.doubleToRawLongBits(x - edge) >>> 63);
  }

  private double sum(double[] v, int o, int[] sums) {
    for (int i = 0; i < sums.length; i += 2) {
      int at = o + sums[i + 1];
      v[o + sums[i]] =
          ((v[at] + v[at + 1]) + (v[at + 2] + v[at + 3]))
              + ((v[at + 4] + v[at + 5]) + (v[at + 6] + v[at + 7]));
    }
    return v[o + root()];
  }

  private int root() {
    return levels[levels.length - 1];
  }

  private int[] above(IntStream leaves) {
    IntStream.Builder sums = IntStream.builder();
    int[] nodes = leaves.toArray();
    for (int level = 1; level < levels.length; level++) {
      BitSet parents = new BitSet();
      for (int node : nodes) {
        parents.set(node / FAN);
      }
      nodes = parents.stream().toArray();
      for (int node : nodes) {
        sums.add(levels[level] + node).add(levels[level - 1] + FAN * node);
      }
    }
    return sums.build().toArray();
  }
}
