package dev.patchwork.dynamics.ode;

import dev.patchwork.model.space.CompleteGraph;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.Space;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A space's links in flat arrays, or none for the island model, and how they carry migrants. */
public final class LinkFlows {

  private final boolean complete;
  private final int patches;
  private final int[] first;
  private final int[] sources;
  private final int[] targets;
  private final double[] weights;
  private final double[] outflows;

  LinkFlows(Space space) {
    complete = space instanceof CompleteGraph;
    patches = space.patches();
    outflows = IntStream.range(0, patches).mapToDouble(space::outflow).toArray();
    first = new int[patches + 1];
    for (int patch = 0; patch < patches && !complete; patch++) {
      first[patch + 1] = first[patch] + space.degree(patch);
    }
    sources = new int[first[patches]];
    targets = new int[first[patches]];
    weights = new double[first[patches]];
    for (int patch = 0; patch < patches; patch++) {
      for (int link = first[patch]; link < first[patch + 1]; link++) {
        sources[link] = patch;
        targets[link] = space.neighbour(patch, link - first[patch]);
        weights[link] = space.weight(patch, link - first[patch]);
      }
    }
  }

  double outflow(int patch) {
    return outflows[patch];
  }

  /**
   * Adds one species' arrivals to each patch's entry, and its departures with a sign.
   *
   * @param leaving what each patch sends down a link of weight 1
   */
  void carry(double[] leaving, double sign, double[] out, int offset, int stride) {
    double all = complete ? Arrays.stream(leaving).sum() : 0;
    for (int patch = 0; patch < patches; patch++) {
      double sent = leaving[patch];
      out[offset + patch * stride] += sign * sent * outflows[patch] + (complete ? all - sent : 0);
    }
    for (int link = 0; link < targets.length; link++) {
      out[offset + targets[link] * stride] += leaving[sources[link]] * weights[link];
    }
  }

  /** Whether movement leaves equal patches equal: each takes in as much as it sends out. */
  public static boolean balanced(Space space) {
    if (!(space instanceof Graph)) {
      return true;
    }
    double[] ones = new double[space.patches()];
    Arrays.fill(ones, 1);
    double[] net = new double[ones.length];
    new LinkFlows(space).carry(ones, -1, net, 0, 1);
    return IntStream.range(0, net.length)
        .allMatch(patch -> Math.abs(net[patch]) <= 1e-13 * space.outflow(patch));
  }
}
