package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.model.space.Space;
import dev.patchwork.random.RandomStreams;

/** Where a block's migrants go. A target is a hosted patch's index, or ~patch for any other. */
public final class LinkTargets {
  public final Space space;
  public final BlockLayout layout;
  final int part;
  private final int[] ids;

  /** A grid's targets, tabled since most events there are hops; empty for other spaces. */
  private final int[] first;

  private final int[] targets;

  LinkTargets(Space space, BlockLayout layout, int part) {
    this.space = space;
    this.layout = layout;
    this.part = part;
    ids = layout.patches(part);
    int tabled = space.grid().isPresent() && space.unweighted() ? ids.length : 0;
    first = new int[tabled + 1];
    for (int i = 0; i < tabled; i++) {
      first[i + 1] = first[i] + space.degree(ids[i]);
    }
    targets = new int[first[tabled]];
    for (int i = 0; i < tabled; i++) {
      for (int link = first[i]; link < first[i + 1]; link++) {
        targets[link] = target(space.neighbour(ids[i], link - first[i]));
      }
    }
  }

  /** The target of a migrant from a hosted patch, by the bits that made it leave. */
  public int pick(int index, long used) {
    long bits = RandomStreams.reuse(used);
    double uniform = RandomStreams.uniform(bits);
    if (targets.length == 0) {
      return target(space.neighbour(ids[index], space.pick(ids[index], uniform)));
    }
    int start = first[index];
    // floor(uniform × degree) in integers, since converting a double checks for overflow.
    return targets[start + (int) (((bits >>> 11) * (first[index + 1] - start)) >>> 53)];
  }

  public int target(int patch) {
    return layout.block(patch) == part ? layout.index(patch) : ~patch;
  }

  public int patch(int target) {
    return target < 0 ? ~target : ids[target];
  }
}
