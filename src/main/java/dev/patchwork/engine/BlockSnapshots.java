package dev.patchwork.engine;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.observation.Snapshot;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Moves patches' states between blocks and a {@link Snapshot}. */
final class BlockSnapshots {
  /** An array holds at most 2 GiB, and a block's state may be more. */
  private static final int PART_BYTES = 16 << 20;

  private BlockSnapshots() {}

  /** One snapshot for each block of a layout, holding only its patches. */
  static List<Snapshot> split(Snapshot snapshot, BlockLayout layout) {
    List<Parts> shares = Stream.generate(Parts::new).limit(layout.blocks()).toList();
    for (byte[] part : snapshot.parts()) {
      ByteBuffer entries = ByteBuffer.wrap(part);
      for (int at = 0; at < part.length; ) {
        int length = 2 * Integer.BYTES + entries.getInt(at + Integer.BYTES);
        shares.get(layout.block(entries.getInt(at))).next().write(part, at, length);
        at += length;
      }
    }
    return shares.stream()
        .map(share -> new Snapshot(snapshot.time(), snapshot.events(), share.finish()))
        .toList();
  }

  static List<byte[]> save(Block block, int[] patches) {
    Parts parts = new Parts();
    ByteArrayOutputStream state = new ByteArrayOutputStream();
    DataOutputStream partOut = new DataOutputStream(parts.open);
    DataOutputStream stateOut = new DataOutputStream(state);
    try {
      for (int index = 0; index < patches.length; index++) {
        state.reset();
        block.save(index, stateOut);
        parts.next();
        partOut.writeLong((long) patches[index] << Integer.SIZE | state.size());
        state.writeTo(parts.open);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return parts.finish();
  }

  static void restore(Snapshot snapshot, Block block, BlockLayout layout) {
    try {
      for (byte[] part : snapshot.parts()) {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(part));
        while (in.available() > 0) {
          block.restore(layout.index((int) (in.readLong() >> Integer.SIZE)), snapshot.time(), in);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Collects entries in parts of bounded size. */
  private static final class Parts {
    final ByteArrayOutputStream open = new ByteArrayOutputStream();
    private final List<byte[]> full = new ArrayList<>();

    /** Where the next entry goes. */
    ByteArrayOutputStream next() {
      if (open.size() >= PART_BYTES) {
        full.add(open.toByteArray());
        open.reset();
      }
      return open;
    }

    List<byte[]> finish() {
      full.add(open.toByteArray());
      return List.copyOf(full);
    }
  }
}
