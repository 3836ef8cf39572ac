package dev.patchwork.results;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * Opens a segment of the event log. An index of {@code chunks} pairs (patch, end of its chunk)
 * follows, and then {@code bodyBytes} of chunks.
 *
 * @param first with {@code last}, the span of its records' times
 */
record SegmentHeader(
    int trial,
    long replicate,
    double first,
    double last,
    int chunks,
    int bodyBytes,
    int indexChecksum) {
  static final int FORMAT = 1;
  static final int BYTES = 44;
  static final long FILE_MAGIC = 0x50574556454E5453L; // "PWEVENTS"
  static final int FILE_HEADER = Long.BYTES + Integer.BYTES;

  int indexBytes() {
    return 2 * Integer.BYTES * chunks;
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(BYTES);
    out.putInt(trial).putLong(replicate).putDouble(first).putDouble(last);
    out.putInt(chunks).putInt(bodyBytes).putInt(indexChecksum);
    return out.putInt(DurableFiles.checksum(out.array(), BYTES - Integer.BYTES)).array();
  }

  /** Empty if the checksum does not match. */
  static Optional<SegmentHeader> decode(ByteBuffer in) {
    SegmentHeader header =
        new SegmentHeader(
            in.getInt(),
            in.getLong(),
            in.getDouble(),
            in.getDouble(),
            in.getInt(),
            in.getInt(),
            in.getInt());
    return in.getInt() == DurableFiles.checksum(in.slice(0, BYTES - Integer.BYTES))
        ? Optional.of(header)
        : Optional.empty();
  }
}
