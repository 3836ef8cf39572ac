package dev.patchwork.observation;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A replicate's state at a committed time, which any layout can go on from.
 *
 * @param events the replicate's events so far
 * @param parts each a run of entries: a patch's number, a length, and that many bytes of state. A
 *     first part with the number −1 holds what chooses the steps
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
      byte[] part = new byte[in.readInt()];
      in.readFully(part);
      parts.add(part);
    }
    return new Snapshot(time, events, List.copyOf(parts));
  }
}
