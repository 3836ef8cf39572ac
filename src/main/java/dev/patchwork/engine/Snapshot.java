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
      parts.add(in.readNBytes(in.readInt()));
    }
    return new Snapshot(time, events, List.copyOf(parts));
  }

  /** One snapshot for each block of a layout, holding only its patches. */
  List<Snapshot> split(Layout layout) {
    List<ByteArrayOutputStream> shares =
        Stream.generate(ByteArrayOutputStream::new).limit(layout.blocks()).toList();
    for (byte[] part : parts) {
      ByteBuffer entries = ByteBuffer.wrap(part);
      for (int at = 0; at < part.length; ) {
        int length = 2 * Integer.BYTES + entries.getInt(at + Integer.BYTES);
        shares.get(layout.block(entries.getInt(at))).write(part, at, length);
        at += length;
      }
    }
    return shares.stream()
        .map(share -> new Snapshot(time, events, List.of(share.toByteArray())))
        .toList();
  }

  static byte[] save(Block block, int[] patches) {
    ByteArrayOutputStream part = new ByteArrayOutputStream();
    ByteArrayOutputStream state = new ByteArrayOutputStream();
    DataOutputStream partOut = new DataOutputStream(part);
    DataOutputStream stateOut = new DataOutputStream(state);
    try {
      for (int index = 0; index < patches.length; index++) {
        state.reset();
        block.save(index, stateOut);
        partOut.writeLong((long) patches[index] << Integer.SIZE | state.size());
        state.writeTo(part);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return part.toByteArray();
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
}
