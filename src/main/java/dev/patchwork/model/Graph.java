package dev.patchwork.model;

import java.util.List;

/**
 * Named patches with weighted links.
 *
 * @param first the links of patch p are those from first[p] up to first[p + 1]
 * @param running for each link, the sum of its patch's weights up to and including its own
 */
public record Graph(
    List<String> names, int[] first, int[] targets, double[] weights, double[] running)
    implements Space {

  /** From one-way links with positive weights; each patch keeps its links in the given order. */
  public static Graph of(List<String> names, int[] from, int[] to, double[] weight) {
    int[] first = new int[names.size() + 1];
    for (int source : from) {
      first[source + 1]++;
    }
    for (int patch = 0; patch < names.size(); patch++) {
      first[patch + 1] += first[patch];
    }
    int[] next = first.clone();
    int[] targets = new int[from.length];
    double[] weights = new double[from.length];
    double[] running = new double[from.length];
    for (int link = 0; link < from.length; link++) {
      int at = next[from[link]]++;
      targets[at] = to[link];
      weights[at] = weight[link];
      running[at] = weight[link] + (at > first[from[link]] ? running[at - 1] : 0);
    }
    return new Graph(List.copyOf(names), first, targets, weights, running);
  }

  @Override
  public int patches() {
    return names.size();
  }

  @Override
  public int degree(int patch) {
    return first[patch + 1] - first[patch];
  }

  @Override
  public int neighbour(int patch, int link) {
    return targets[first[patch] + link];
  }

  @Override
  public double weight(int patch, int link) {
    return weights[first[patch] + link];
  }

  @Override
  public double outflow(int patch) {
    return degree(patch) == 0 ? 0 : running[first[patch + 1] - 1];
  }

  @Override
  public int pick(int patch, double uniform) {
    double point = uniform * outflow(patch);
    int low = first[patch];
    int high = first[patch + 1] - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (point < running[middle]) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low - first[patch];
  }

  @Override
  public String name(int patch) {
    return names.get(patch);
  }
}
