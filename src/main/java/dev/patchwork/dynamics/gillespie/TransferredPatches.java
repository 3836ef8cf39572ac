package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.TransferRunner;
import dev.patchwork.random.BinomialSampler;
import java.util.BitSet;

/** A block's patches as transfers see them. */
final class TransferredPatches implements TransferRunner.Patches {
  private final PatchArrays patches;

  /** Those that have changed since the last settlement, by index. */
  final BitSet changed = new BitSet();

  TransferredPatches(PatchArrays patches) {
    this.patches = patches;
  }

  /** The time of the transfers in hand. */
  double now;

  private int index(int patch) {
    int index = patches.links.layout.index(patch);
    patches.cut(index, now);
    return index;
  }

  @Override
  public double count(int patch, int species) {
    return patches.state[index(patch) * patches.stride + species];
  }

  @Override
  public double choose(int patch, double count, double probability) {
    changed.set(index(patch));
    return BinomialSampler.draw(count, probability, patches.random, index(patch));
  }

  @Override
  public void transfer(int patch, int species, double amount, int other, double time) {
    int index = index(patch);
    changed.set(index);
    patches.state[index * patches.stride + species] += amount;
    patches.note(
        index, time, patches.model.codes.transfer(species, amount), other, Math.abs(amount));
  }

  @Override
  public void refuse(int patch, double time, String cause) {
    if (!patches.failed(index(patch))) {
      patches.fail(index(patch), time, cause);
    }
  }
}
