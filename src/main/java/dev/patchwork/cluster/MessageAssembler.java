package dev.patchwork.cluster;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the messages, each a length and that many bytes, in a {@link ReliableLink}'s packets. */
final class MessageAssembler {
  private final ByteBuffer header = ByteBuffer.allocate(Integer.BYTES);
  private byte[] message = new byte[0];
  private int filled;

  /** Takes the next packet's data, and returns the messages that end in it. */
  List<byte[]> add(byte[] data) {
    List<byte[]> complete = new ArrayList<>();
    ByteBuffer in = ByteBuffer.wrap(data);
    while (in.hasRemaining()) {
      if (header.hasRemaining()) {
        header.put(in.get());
      }
      if (!header.hasRemaining() && fill(in, header.getInt(0))) {
        complete.add(message);
        header.clear();
        message = new byte[0];
        filled = 0;
      }
    }
    return complete;
  }

  private boolean fill(ByteBuffer in, int length) {
    if (length < 0 || length > WireFormat.LARGEST) {
      throw WireFormat.damaged();
    }
    int more = Math.min(in.remaining(), length - filled);
    if (filled + more > message.length) {
      // Memory follows the bytes that have come, not the length that was announced.
      message = Arrays.copyOf(message, (int) Math.min(length, 2L * (filled + more)));
    }
    in.get(message, filled, more);
    filled += more;
    return filled == length;
  }
}
