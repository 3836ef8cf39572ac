package dev.patchwork.cluster;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.model.space.Space;
import dev.patchwork.run.estimates.SizeEstimate;
import dev.patchwork.run.scheduling.ThreadPlan;
import dev.patchwork.study.Trials;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One grid, cut across workers. Each hosts a run of consecutive blocks, which are neighbours.
 *
 * @param ends for each host, the block after its last; no host is without a block
 */
record GridCut(int patchesPerActor, List<Peer> hosts, int[] ends) {

  /** The cut for these workers, or empty if they do better with whole replicates. */
  static Optional<GridCut> choose(Trials trials, Map<Peer, ClusterMessage.Hello> workers) {
    int threads = workers.values().stream().mapToInt(ClusterMessage.Hello::threads).sum();
    long heap = workers.values().stream().mapToLong(ClusterMessage.Hello::heap).min().orElseThrow();
    Space space = trials.scenario().space();
    ThreadPlan plan = ThreadPlan.of(trials, threads);
    boolean divisible =
        workers.size() > 1 && plan.coordinators() == 1 && plan.patchesPerActor() < space.patches();
    if (!divisible
        || (trials.replicates() >= workers.size() && SizeEstimate.of(trials).memory() < heap)) {
      return Optional.empty();
    }
    int blocks = BlockLayout.of(space, plan.patchesPerActor()).blocks();
    List<Peer> hosts = new ArrayList<>();
    int[] ends = new int[workers.size()];
    long threadsSoFar = 0;
    int first = 0;
    for (Map.Entry<Peer, ClusterMessage.Hello> worker : workers.entrySet()) {
      threadsSoFar += worker.getValue().threads();
      int end = (int) Math.round((double) (blocks * threadsSoFar) / threads);
      if (end > first) {
        ends[hosts.size()] = end;
        hosts.add(worker.getKey());
        first = end;
      }
    }
    return Optional.of(
        new GridCut(plan.patchesPerActor(), List.copyOf(hosts), Arrays.copyOf(ends, hosts.size())));
  }

  BlockLayout layout(Trials trials) {
    return BlockLayout.of(trials.scenario().space(), patchesPerActor);
  }

  int blocks() {
    return ends[ends.length - 1];
  }

  Peer host(int block) {
    int found = Arrays.binarySearch(ends, block);
    return hosts.get(found >= 0 ? found + 1 : -found - 1);
  }

  /** A worker's first block. It equals {@link #end} if the worker has none. */
  int first(Peer worker) {
    int index = hosts.indexOf(worker);
    return index > 0 ? ends[index - 1] : 0;
  }

  int end(Peer worker) {
    int index = hosts.indexOf(worker);
    return index >= 0 ? ends[index] : 0;
  }
}
