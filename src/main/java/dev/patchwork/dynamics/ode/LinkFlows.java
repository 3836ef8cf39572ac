package dev.patchwork.dynamics.ode;

import dev.patchwork.model.CompleteGraph;
import dev.patchwork.model.Graph;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Space;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A space's links in flat arrays, or none for the island model, and how they carry migrants. */
public final class LinkFlows {
  private static final double ROUNDING = 1e-9;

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

  /** Why a space is not a connected, regular and undirected graph, if it is not. */
  public static Optional<String> irregularity(Space space) {
    if (space instanceof CompleteGraph
        || (space instanceof Lattice lattice && lattice.periodic())) {
      return Optional.empty();
    }
    double outflow = space.outflow(0);
    if (IntStream.range(0, space.patches())
        .anyMatch(patch -> Math.abs(space.outflow(patch) - outflow) > ROUNDING * outflow)) {
      return Optional.of("the graph is not regular: some patches have more links than others");
    }
    LinkFlows links = new LinkFlows(space);
    if (!links.undirected()) {
      return Optional.of("the graph is directed: some links are not the same both ways");
    }
    return links.connected() ? Optional.empty() : Optional.of("the graph is not connected");
  }

  private boolean undirected() {
    Map<Long, Double> excess = new HashMap<>();
    for (int link = 0; link < targets.length; link++) {
      int from = sources[link];
      int to = targets[link];
      long pair = (long) Math.min(from, to) * patches + Math.max(from, to);
      excess.merge(pair, from < to ? weights[link] : -weights[link], Double::sum);
    }
    return excess.values().stream().allMatch(value -> Math.abs(value) <= ROUNDING * outflows[0]);
  }

  private boolean connected() {
    BitSet seen = new BitSet();
    int[] queue = new int[patches];
    int found = 1;
    seen.set(0);
    for (int i = 0; i < found; i++) {
      for (int link = first[queue[i]]; link < first[queue[i] + 1]; link++) {
        if (!seen.get(targets[link])) {
          seen.set(targets[link]);
          queue[found++] = targets[link];
        }
      }
    }
    return found == patches;
  }
}
