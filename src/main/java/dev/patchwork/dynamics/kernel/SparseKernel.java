package dev.patchwork.dynamics.kernel;

import dev.patchwork.random.ExponentialSampler;
import dev.patchwork.random.RandomStreams;

/**
 * The kernel of a large model. A patch caches its rates as the leaves of a tree of sums with eight
 * children a node, and an event recomputes only the rates and sums that it touches. Every sum comes
 * from its children, so the tree is a function of the counts and cannot drift.
 */
public abstract class SparseKernel extends Kernel {
  private final double[] edges = new double[SumTree.FAN];
  private SumTree tree = SumTree.EMPTY;
  private int nextSlot;
  private int totalSlot;

  private int species;

  protected SparseKernel() {}

  /** Recomputes every rate. */
  public abstract void refreshAll(double[] v, int o);

  /** Recomputes the rates that read a species, and returns whether an alarm that reads it is on. */
  public abstract boolean refresh(double[] v, int o, int changed);

  public abstract boolean alarm(double[] v, int o);

  void shape(KernelModel model, SumTree sums) {
    tree = sums;
    nextSlot = model.nextSlot;
    totalSlot = model.totalSlot;

    species = model.species;
  }

  @Override
  public final double total(double[] v, int o) {
    refreshAll(v, o);
    boolean runaway = false;
    for (int s = 0; s < species; s++) {
      runaway |= v[o + s] > maxCount;
    }
    double total = tree.sumAll(v, o);
    return runaway || alarm(v, o) ? Double.NaN : total;
  }

  @Override
  public final double update(double[] v, int o, int channel) {
    int[] changes = tree.changes(channel);
    boolean attention = false;
    for (int i = 0; i < changes.length; i += 2) {
      attention |= refresh(v, o, changes[i]);
      attention |= v[o + changes[i]] > maxCount;
    }
    double total = tree.sumAfter(v, o, channel);
    return attention ? Double.NaN : total;
  }

  @Override
  public final void apply(double[] v, int o, int channel) {
    int[] changes = tree.changes(channel);
    for (int i = 0; i < changes.length; i += 2) {
      v[o + changes[i]] += changes[i + 1];
    }
  }

  @Override
  public final int choose(double[] v, int o, double uniform) {
    return tree.choose(v, o, uniform, edges);
  }

  @Override
  public final void fire(double[] v, int o, long[] random, int index, double t, int channel) {
    chosenBy = RandomStreams.next(random, index);

    apply(v, o, channel);
    double total = update(v, o, channel);
    v[o + totalSlot] = total;
    if (total <= Double.MAX_VALUE) {
      v[o + nextSlot] =
          after(t, ExponentialSampler.exponential(RandomStreams.next(random, index)), total);
    }
  }
}
