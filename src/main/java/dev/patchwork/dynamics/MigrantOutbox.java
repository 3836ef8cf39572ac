package dev.patchwork.dynamics;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A block's migrants, batched by the block that they go to. */
public final class MigrantOutbox {
  private final BlockLayout layout;
  private final Map<Integer, Migrants.Builder> builders = new HashMap<>();
  private final List<Integer> filled = new ArrayList<>();
  private Migrants.Builder last = new Migrants.Builder();
  private int lastBlock = -1;

  /** A batch and the block that it is for. */
  public record Parcel(int block, Migrants migrants) {}

  public MigrantOutbox(BlockLayout layout) {
    this.layout = layout;
  }

  /** The batch for the block that hosts a patch, which may be the sender itself. */
  public Migrants.Builder toward(int patch) {
    int block = layout.block(patch);
    if (block != lastBlock) {
      last = builders.computeIfAbsent(block, unused -> new Migrants.Builder());
      lastBlock = block;
    }
    if (last.isEmpty()) {
      filled.add(block);
    }
    return last;
  }

  /** Hands over everything since the last call. */
  public List<Parcel> drain() {
    if (filled.isEmpty()) {
      return List.of();
    }
    List<Parcel> parcels = new ArrayList<>(filled.size());
    for (int block : filled) {
      Migrants.Builder builder = builders.get(block);
      if (builder != null && !builder.isEmpty()) {
        parcels.add(new Parcel(block, builder.build()));
      }
    }
    filled.clear();
    return parcels;
  }
}
