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

  private EventLogChunk() {}

  static void putCounts(ByteBuilder bytes, double[] counts, int offset, int species) {
    for (int s = 0; s < species; s++) {
      bytes.putNumber(counts[offset + s]);
    }
  }

  /** {@code previous} is the time of the chunk's record before, or 0. */
  static void putRecord(ByteBuilder bytes, EventRecords events, int record, double previous) {
    bytes.putVarint(
        Double.doubleToRawLongBits(events.time(record)) - Double.doubleToRawLongBits(previous));
    // All ones if there is a neighbour.
    int moves = ~(events.neighbour(record) >> 31);
    boolean single = events.amount(record) == 1;
    bytes.putVarint(4L * events.code(record) + (HAS_NEIGHBOUR & moves) + (single ? 0 : HAS_AMOUNT));
    long distance = events.neighbour(record) - (long) events.patch(record);
    bytes.putVarint((distance << 1) ^ (distance >> 63), moves);
    if (!single) {
      bytes.putNumber(events.amount(record));
    }
  }

  /** Ends the chunk that begins at a place in these bytes. */
  static void putChecksum(ByteBuilder body, int start) {
    body.putInt(DurableFiles.checksum(ByteBuffer.wrap(body.array(), start, body.size() - start)));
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
