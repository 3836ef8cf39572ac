package dev.patchwork.dynamics;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A block's migrants, batched by the block that they go to. */
public final class MigrantOutbox {
  /**
   * Room for fewer migrants is not kept. Among thousands of small blocks it would have left the
   * processor's cache by the next window, and new memory is quicker to come by.
   */
  private static final int WORTH_KEEPING = 64;

  private final BlockLayout layout;

  private @Nullable Map<Integer, Migrants.Builder> builders;

  private Migrants.@Nullable Builder last;
  private int lastBlock;

  /** A batch and the block that it is for. */
  public record Parcel(int block, Migrants migrants) {}

  public MigrantOutbox(BlockLayout layout) {
    this.layout = layout;
  }

  /** The batch for the block that hosts a patch, which may be the sender itself. */
  public Migrants.Builder toward(int patch) {
    int block = layout.block(patch);
    if (last == null || block != lastBlock) {
      if (builders == null) {
        builders = new LinkedHashMap<>();
      }
      last = builders.computeIfAbsent(block, unused -> new Migrants.Builder());
      lastBlock = block;
    }
    return last;
  }

  /** Hands over everything since the last call. */
  public List<Parcel> drain() {
    if (builders == null || last == null) {
      return List.of();
    }
    List<Parcel> parcels = new ArrayList<>(builders.size());
    long migrants = 0;
    for (Map.Entry<Integer, Migrants.Builder> batch : builders.entrySet()) {
      if (!batch.getValue().isEmpty()) {
        Migrants built = batch.getValue().build();
        parcels.add(new Parcel(batch.getKey(), built));
        migrants += built.size();
      }
    }
    builders = migrants < WORTH_KEEPING ? null : builders;
    last = null;
    return parcels;
  }
}
