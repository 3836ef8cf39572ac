package dev.patchwork.dynamics.neighbours;

import dev.patchwork.model.space.LinkSum;
import dev.patchwork.model.space.Links;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The links that leave a block's patches, or those that enter them, with the sums over them.
 *
 * <p>A sum is always added up afresh in one order, so it follows from the states and cannot drift.
 * A patch with many links keeps a binary tree of partial sums, in which one neighbour's change
 * costs a few additions.
 */
final class LinkSide {
  private static final int MOST_WITHOUT_TREE = 16;

  private final LinkTerms terms;
  private final double[] seen;

  /** This side's sums, and whether each is of rates. */
  private final int[] sums;

  private final boolean[] rates;

  /**
   * The links of hosted patch i are the entries from first[i] up to first[i + 1]. Each has the row
   * of its other end.
   */
  final int[] first;

  final int[] other;
  private final double[] weights;
  private final double[][] columns;

  /** For each row, the entries that read it, and the patches that those belong to. */
  final Links readers;

  final int[] owners;

  /**
   * Null for a patch with few links. Node n has its children at 2n and 2n + 1, and a number for
   * each sum.
   */
  private final double[][] trees;

  private final boolean anyTree;
  private final double[] slots;
  private final double[] values;

  /** {@code rows} gives each patch's row in {@code seen}. */
  LinkSide(
      LinkTerms terms,
      boolean incoming,
      int[] ids,
      IntUnaryOperator rows,
      int rowCount,
      double[] seen) {
    this.terms = terms;
    this.seen = seen;
    sums =
        IntStream.range(0, terms.sums.size())
            .filter(sum -> terms.sums.get(sum).incoming() == incoming)
            .toArray();
    rates = new boolean[sums.length];
    for (int k = 0; k < sums.length; k++) {
      rates[k] = terms.sums.get(sums[k]).kind() != LinkSum.Kind.PLAIN;
    }
    first = new int[ids.length + 1];
    IntStream.Builder ends = IntStream.builder();
    IntStream.Builder patches = IntStream.builder();
    DoubleStream.Builder factors = DoubleStream.builder();
    List<DoubleStream.Builder> numbers =
        terms.columns.stream().map(unused -> DoubleStream.builder()).toList();
    for (int i = 0; i < ids.length; i++) {
      int index = i;
      first[i + 1] = first[i];
      terms.forEachLink(
          ids[i],
          incoming,
          (end, source, link) -> {
            first[index + 1]++;
            ends.add(rows.applyAsInt(end));
            patches.add(index);
            if (!terms.space.unweighted()) {
              factors.add(terms.space.weight(source, link));
            }
            for (int c = 0; c < numbers.size(); c++) {
              numbers.get(c).add(terms.space.linkValue(terms.columns.get(c), source, link));
            }
          });
    }
    other = ends.build().toArray();
    weights = factors.build().toArray();
    columns = numbers.stream().map(column -> column.build().toArray()).toArray(double[][]::new);
    readers = Links.of(rowCount, other, IntStream.range(0, other.length).toArray(), Map.of());
    int[] owner = patches.build().toArray();
    owners = IntStream.of(readers.targets()).map(entry -> owner[entry]).toArray();
    trees = new double[ids.length][];
    anyTree = IntStream.range(0, ids.length).anyMatch(this::isLarge);
    IntStream.range(0, ids.length)
        .filter(this::isLarge)
        .forEach(i -> trees[i] = new double[2 * leaves(i) * sums.length]);
    slots = new double[terms.width + terms.rowLength + columns.length];
    values = new double[terms.sums.size()];
  }

  private boolean isLarge(int index) {
    return first[index + 1] - first[index] > MOST_WITHOUT_TREE;
  }

  boolean hasTree(int index) {
    return anyTree && isLarge(index);
  }

  private int leaves(int index) {
    return Integer.highestOneBit(2 * (first[index + 1] - first[index]) - 1);
  }

  /** Takes the patch whose terms are wanted. */
  private void look(double[] state, int offset) {
    if (terms.readsOwn) {
      System.arraycopy(state, offset, slots, 0, terms.width);
    }
  }

  /** Writes a link's terms, times its weight, by their places among all sums. */
  private void evaluate(int entry) {
    double weight = weights.length == 0 ? 1 : weights[entry];
    int row = other[entry] * terms.rowLength;
    if (terms.terms != null) {
      System.arraycopy(seen, row, slots, terms.width, terms.rowLength);
      for (int c = 0; c < columns.length; c++) {
        slots[terms.width + terms.rowLength + c] = columns[c][entry];
      }
      terms.terms.evaluate(slots, 0, terms.parameters, values);
    }
    for (int sum : sums) {
      values[sum] = weight * (terms.terms == null ? seen[row + terms.plain[sum]] : values[sum]);
    }
  }

  private double add(int k, double a, double b) {
    return rates[k] && (a < 0 || b < 0) ? Math.min(a, b) : a + b;
  }

  /** Writes a patch's sums by their places among all. A tree must be up to date. */
  void sum(int index, double[] state, int offset, double[] out) {
    if (hasTree(index)) {
      for (int k = 0; k < sums.length; k++) {
        out[sums[k]] = trees[index][sums.length + k];
      }
      return;
    }
    if (terms.terms == null) {
      for (int k = 0; k < sums.length; k++) {
        out[sums[k]] = plainSum(index, k);
      }
      return;
    }
    look(state, offset);
    for (int sum : sums) {
      out[sum] = 0;
    }
    for (int entry = first[index]; entry < first[index + 1]; entry++) {
      evaluate(entry);
      for (int k = 0; k < sums.length; k++) {
        out[sums[k]] = add(k, out[sums[k]], values[sums[k]]);
      }
    }
  }

  private double plainSum(int index, int k) {
    int place = terms.plain[sums[k]];
    double sum = 0;
    long signs = 0;
    int length = terms.rowLength;
    for (int entry = first[index], end = first[index + 1]; entry < end; entry++) {
      double value = seen[other[entry] * length + place];
      sum += weights.length == 0 ? value : weights[entry] * value;
      signs |= Double.doubleToRawLongBits(value);
    }
    return signs >= 0 || !rates[k] ? sum : signedSum(index, k);
  }

  private double signedSum(int index, int k) {
    double sum = 0;
    for (int entry = first[index]; entry < first[index + 1]; entry++) {
      sum =
          add(
              k,
              sum,
              (weights.length == 0 ? 1 : weights[entry])
                  * seen[other[entry] * terms.rowLength + terms.plain[sums[k]]]);
    }
    return sum;
  }

  /** Fills a patch's tree, if it has one. */
  void rebuild(int index, double[] state, int offset) {
    if (hasTree(index)) {
      look(state, offset);
      int leaves = leaves(index);
      for (int entry = first[index]; entry < first[index + 1]; entry++) {
        setLeaf(trees[index], leaves + entry - first[index], entry);
      }
      for (int node = leaves - 1; node > 0; node--) {
        join(trees[index], node);
      }
    }
  }

  /** Takes account of one link in a patch's tree. */
  void update(int index, int entry, double[] state, int offset) {
    look(state, offset);
    int node = leaves(index) + entry - first[index];
    setLeaf(trees[index], node, entry);
    for (node /= 2; node > 0; node /= 2) {
      join(trees[index], node);
    }
  }

  private void setLeaf(double[] tree, int node, int entry) {
    evaluate(entry);
    for (int k = 0; k < sums.length; k++) {
      tree[node * sums.length + k] = values[sums[k]];
    }
  }

  private void join(double[] tree, int node) {
    for (int k = 0; k < sums.length; k++) {
      tree[node * sums.length + k] =
          add(k, tree[2 * node * sums.length + k], tree[(2 * node + 1) * sums.length + k]);
    }
  }

  /** Writes each link's term of a sum. */
  void terms(int index, int sum, double[] state, int offset, double[] out) {
    look(state, offset);
    for (int entry = first[index]; entry < first[index + 1]; entry++) {
      evaluate(entry);
      out[entry - first[index]] = values[sum];
    }
  }

  /**
   * The entry that a uniform number picks, in proportion to a sum's terms; −1 if that is not above
   * 0.
   */
  int pick(int index, int sum, double uniform, double[] state, int offset, double[] scratch) {
    if (hasTree(index)) {
      return descend(index, Arrays.binarySearch(sums, sum), uniform);
    }
    terms(index, sum, state, offset, scratch);
    int degree = first[index + 1] - first[index];
    double total = 0;
    for (int link = 0; link < degree; link++) {
      total += scratch[link] >= 0 ? scratch[link] : Double.NaN;
    }
    double point = uniform * total;
    double running = 0;
    int chosen = -1;
    for (int link = 0; link < degree && running <= point; link++) {
      running += scratch[link];
      chosen = scratch[link] > 0 ? first[index] + link : chosen;
    }
    return chosen;
  }

  private int descend(int index, int k, double uniform) {
    double[] tree = trees[index];
    int count = sums.length;
    int leaves = leaves(index);
    double point = uniform * tree[count + k];
    int node = 1;
    while (node < leaves) {
      double left = tree[2 * node * count + k];
      boolean right = point >= left && tree[(2 * node + 1) * count + k] > 0;
      point -= right ? left : 0;
      node = 2 * node + (right ? 1 : 0);
    }
    return tree[count + k] > 0 ? first[index] + node - leaves : -1;
  }
}
