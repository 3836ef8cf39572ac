package dev.patchwork.results;

import dev.patchwork.observation.EventRecords;
import java.nio.ByteBuffer;

/**
 * One patch's records in one segment: its counts before them, the records, and a checksum. A record
 * is the rise in its time's bits, its code with two flags, and the neighbour and amount if flagged.
 */
final class EventLogChunk {
  private static final int HAS_NEIGHBOUR = 2;
  private static final int HAS_AMOUNT = 1;

  private final ByteBuilder bytes;
  private long previous;

  EventLogChunk(double[] counts, int offset, int species, int expectedBytes) {
    bytes = new ByteBuilder(expectedBytes);
    for (int s = 0; s < species; s++) {
      bytes.putNumber(counts[offset + s]);
    }
  }

  void add(EventRecords events, int record) {
    long time = Double.doubleToRawLongBits(events.time(record));
    bytes.putVarint(time - previous);
    previous = time;
    boolean moves = events.neighbour(record) != EventRecords.NOBODY;
    boolean single = events.amount(record) == 1;
    bytes.putVarint(
        4L * events.code(record) + (moves ? HAS_NEIGHBOUR : 0) + (single ? 0 : HAS_AMOUNT));
    if (moves) {
      long distance = events.neighbour(record) - (long) events.patch(record);
      bytes.putVarint((distance << 1) ^ (distance >> 63));
    }
    if (!single) {
      bytes.putNumber(events.amount(record));
    }
  }

  void writeTo(ByteBuilder body) {
    body.put(bytes.array(), 0, bytes.size());
    body.putInt(DurableFiles.checksum(bytes.array(), bytes.size()));
  }

  static boolean intact(ByteBuffer chunk) {
    int end = chunk.limit() - Integer.BYTES;
    return chunk.getInt(end) == DurableFiles.checksum(chunk.slice(0, end));
  }

  /** Returns the records, and writes the counts before them. */
  static EventRecords read(ByteBuffer chunk, int patch, double[] counts, int offset, int species) {
    for (int s = 0; s < species; s++) {
      counts[offset + s] = ByteBuilder.getNumber(chunk);
    }
    EventRecords events = new EventRecords();
    long time = 0;
    while (chunk.remaining() > Integer.BYTES) {
      time += ByteBuilder.getVarint(chunk);
      long code = ByteBuilder.getVarint(chunk);
      int neighbour = EventRecords.NOBODY;
      if ((code & HAS_NEIGHBOUR) != 0) {
        long folded = ByteBuilder.getVarint(chunk);
        neighbour = patch + (int) ((folded >>> 1) ^ -(folded & 1));
      }
      double amount = (code & HAS_AMOUNT) == 0 ? 1 : ByteBuilder.getNumber(chunk);
      events.add(Double.longBitsToDouble(time), patch, (int) (code / 4), neighbour, amount);
    }
    return events;
  }
}
