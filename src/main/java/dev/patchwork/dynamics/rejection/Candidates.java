package dev.patchwork.dynamics.rejection;

import dev.patchwork.random.ExponentialSampler;
import dev.patchwork.random.RandomStreams;

/**
 * A patch's next candidates, drawn ahead. They do not depend on its counts, so the processor can
 * search the tree for many at once, where one search after another would mostly wait.
 */
final class Candidates {
  static final int MOST = 16;

  private final BoundTree tree;
  private final double[] uniforms = new double[MOST];

  /** For each: its channel, where it lies in that channel's bound, and the hazard to the next. */
  final int[] channels = new int[MOST];

  final double[] heights = new double[MOST];
  final double[] hazards = new double[MOST];

  Candidates(BoundTree tree) {
    this.tree = tree;
  }

  /** Takes two draws for each. */
  void draw(long[] random, int index, int count) {
    for (int i = 0; i < count; i++) {
      uniforms[i] = RandomStreams.uniform(RandomStreams.next(random, index));
      hazards[i] = ExponentialSampler.exponential(RandomStreams.next(random, index));
    }
  }

  /** Makes the first a candidate with this uniform number. */
  void single(double[] v, int o, double uniform) {
    uniforms[0] = uniform;
    place(v, o, 1);
  }

  /** Finds the channels of the first few under the present bounds. */
  void place(double[] v, int o, int count) {
    double total = tree.total(v, o);
    for (int i = 0; i < count; i++) {
      channels[i] = 0;
      heights[i] = uniforms[i] * total;
    }
    for (int level = tree.height() - 1; level >= 0; level--) {
      BoundTree.descend(v, o + tree.node(level, 0), channels, heights, count);
    }
  }
}
