package dev.patchwork.dynamics;

import dev.patchwork.model.space.Coordinates;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.Space;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Cuts a space into parts of equal size by repeated bisection: a lattice or map across its longest
 * side, and a graph across a breadth-first search from a far node. Near parts get near numbers.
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
    adjacent =
        space instanceof Graph graph && space.grid().isEmpty() && space.coordinates().isEmpty()
            ? undirected(graph)
            : new int[0][];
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
    if (space.grid().isPresent()) {
      sortAlongLongestSide(from, to);
    } else if (space.coordinates().isPresent()) {
      sortAlongMap(from, to, space.coordinates().get());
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

  private void sortAlongMap(int from, int to, Coordinates map) {
    var across = Arrays.stream(order, from, to).mapToDouble(space::x).summaryStatistics();
    var up = Arrays.stream(order, from, to).mapToDouble(space::y).summaryStatistics();
    double shrink = map.geographic() ? StrictMath.cos(Math.toRadians(up.getAverage())) : 1;
    double[] axis =
        shrink * (across.getMax() - across.getMin()) > up.getMax() - up.getMin()
            ? map.x()
            : map.y();
    int[] sorted =
        Arrays.stream(order, from, to)
            .boxed()
            .sorted(Comparator.comparingDouble(patch -> axis[patch]))
            .mapToInt(patch -> patch)
            .toArray();
    System.arraycopy(sorted, 0, order, from, sorted.length);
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
    for (int target : graph.links().targets()) {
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
