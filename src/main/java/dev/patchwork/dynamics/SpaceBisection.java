package dev.patchwork.dynamics;

import dev.patchwork.model.Graph;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Space;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Cuts a space into parts of equal size by repeated bisection: a lattice across its longest side,
 * and a graph across a breadth-first search from a far node. Near parts get near numbers.
 */
final class SpaceBisection {
  private final Space space;
  private final int[] order;
  private final int[] labels;
  private final int[][] adjacent;
  private final int[] unvisited;
  private int search;

  private SpaceBisection(Space space) {
    this.space = space;
    order = IntStream.range(0, space.patches()).toArray();
    labels = new int[order.length];
    adjacent = space instanceof Graph graph ? undirected(graph) : new int[0][];
    unvisited = new int[adjacent.length];
  }

  /** Each patch's part. */
  static int[] of(Space space, int parts) {
    if (parts == 1) {
      return new int[space.patches()];
    }
    SpaceBisection partition = new SpaceBisection(space);
    partition.bisect(0, space.patches(), 0, parts);
    return partition.labels;
  }

  private void bisect(int from, int to, int firstPart, int parts) {
    if (parts == 1) {
      for (int i = from; i < to; i++) {
        labels[order[i]] = firstPart;
      }
      return;
    }
    if (space instanceof Lattice) {
      sortAlongLongestSide(from, to);
    } else if (space instanceof Graph) {
      sortByDistance(from, to, order[from]);
      sortByDistance(from, to, order[to - 1]);
    }
    int half = parts / 2;
    int middle = from + (int) ((long) (to - from) * half / parts);
    bisect(from, middle, firstPart, half);
    bisect(middle, to, firstPart + half, parts - half);
  }

  private void sortAlongLongestSide(int from, int to) {
    IntUnaryOperator longest = space::layer;
    int extent = -1;
    int least = 0;
    for (var axis : List.<IntUnaryOperator>of(space::layer, space::row, space::column)) {
      var range = Arrays.stream(order, from, to).map(axis).summaryStatistics();
      if (range.getMax() - range.getMin() > extent) {
        extent = range.getMax() - range.getMin();
        least = range.getMin();
        longest = axis;
      }
    }
    int[] patches = Arrays.copyOfRange(order, from, to);
    int[] next = new int[extent + 2];
    for (int patch : patches) {
      next[longest.applyAsInt(patch) - least + 1]++;
    }
    for (int i = 0; i <= extent; i++) {
      next[i + 1] += next[i];
    }
    for (int patch : patches) {
      order[from + next[longest.applyAsInt(patch) - least]++] = patch;
    }
  }

  private void sortByDistance(int from, int to, int origin) {
    int[] patches = Arrays.copyOfRange(order, from, to);
    search++;
    for (int patch : patches) {
      unvisited[patch] = search;
    }
    int tail = visit(origin, from);
    int spare = 0;
    for (int head = from; head < to; head++) {
      while (head == tail) {
        tail = visit(patches[spare++], tail);
      }
      for (int neighbour : adjacent[order[head]]) {
        tail = visit(neighbour, tail);
      }
    }
  }

  private int visit(int patch, int tail) {
    if (unvisited[patch] != search) {
      return tail;
    }
    unvisited[patch] = 0;
    order[tail] = patch;
    return tail + 1;
  }

  private static int[][] undirected(Graph graph) {
    int[] degree = new int[graph.patches()];
    Arrays.setAll(degree, graph::degree);
    for (int target : graph.targets()) {
      degree[target]++;
    }
    int[][] adjacent = new int[degree.length][];
    Arrays.setAll(adjacent, patch -> new int[degree[patch]]);
    for (int patch = 0; patch < degree.length; patch++) {
      for (int link = 0; link < graph.degree(patch); link++) {
        int target = graph.neighbour(patch, link);
        adjacent[patch][--degree[patch]] = target;
        adjacent[target][--degree[target]] = patch;
      }
    }
    return adjacent;
  }
}
