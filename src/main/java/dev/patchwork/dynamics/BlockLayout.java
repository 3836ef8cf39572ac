package dev.patchwork.dynamics;

import dev.patchwork.model.space.Space;
import java.util.Arrays;

/** Which block hosts each patch. Immutable. */
public final class BlockLayout {
  private final int[] block;
  private final int[] index;
  private final int[][] patches;

  private BlockLayout(int[] labels) {
    int[] numbers = new int[Arrays.stream(labels).max().orElse(0) + 1];
    int[] sizes = new int[numbers.length];
    Arrays.fill(numbers, -1);
    block = new int[labels.length];
    index = new int[labels.length];
    int blocks = 0;
    for (int patch = 0; patch < labels.length; patch++) {
      if (numbers[labels[patch]] < 0) {
        numbers[labels[patch]] = blocks++;
      }
      block[patch] = numbers[labels[patch]];
      index[patch] = sizes[block[patch]]++;
    }
    patches = new int[blocks][];
    Arrays.setAll(patches, part -> new int[sizes[part]]);
    for (int patch = 0; patch < labels.length; patch++) {
      patches[block[patch]][index[patch]] = patch;
    }
  }

  /** Blocks of at most this many patches, cut so that few links cross. */
  public static BlockLayout of(Space space, int patchesPerActor) {
    return new BlockLayout(SpaceBisection.of(space, (space.patches() - 1) / patchesPerActor + 1));
  }

  public int blocks() {
    return patches.length;
  }

  public int block(int patch) {
    return block[patch];
  }

  /** A patch's place among its block's. */
  public int index(int patch) {
    return index[patch];
  }

  /** A block's patches, ascending. Callers do not change the array. */
  public int[] patches(int part) {
    return patches[part];
  }
}
