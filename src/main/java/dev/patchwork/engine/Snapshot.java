package dev.patchwork.engine;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Layout;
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

/**
 * A replicate's state at a committed time, which any layout can go on from.
 *
 * @param events the replicate's events so far
 * @param parts each a run of entries: a patch's number, a length, and that many bytes of state
 */
public record Snapshot(double time, long events, List<byte[]> parts) {
  /** An array holds at most 2 GiB, and a block's state may be more. */
  private static final int PART_BYTES = 16 << 20;

  public void write(DataOutputStream out) throws IOException {
    out.writeDouble(time);
    out.writeLong(events);
    out.writeInt(parts.size());
    for (byte[] part : parts) {
      out.writeInt(part.length);
      out.write(part);
    }
  }

  public static Snapshot read(DataInputStream in) throws IOException {
    double time = in.readDouble();
    long events = in.readLong();
    List<byte[]> parts = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      byte[] part = new byte[in.readInt()];
      in.readFully(part);
      parts.add(part);
    }
    return new Snapshot(time, events, List.copyOf(parts));
  }

  /** One snapshot for each block of a layout, holding only its patches. */
  List<Snapshot> split(Layout layout) {
    List<Parts> shares = Stream.generate(Parts::new).limit(layout.blocks()).toList();
    for (byte[] part : parts) {
      ByteBuffer entries = ByteBuffer.wrap(part);
      for (int at = 0; at < part.length; ) {
        int length = 2 * Integer.BYTES + entries.getInt(at + Integer.BYTES);
        shares.get(layout.block(entries.getInt(at))).next().write(part, at, length);
        at += length;
      }
    }
    return shares.stream().map(share -> new Snapshot(time, events, share.finish())).toList();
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

  void restore(Block block, Layout layout) {
    try {
      for (byte[] part : parts) {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(part));
        while (in.available() > 0) {
          block.restore(layout.index((int) (in.readLong() >> Integer.SIZE)), time, in);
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
