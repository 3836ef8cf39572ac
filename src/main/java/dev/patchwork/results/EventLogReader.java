package dev.patchwork.results;

import dev.patchwork.model.InputException;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.EventType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one patch's events from a log, touching only the chunks that can hold them. */
public final class EventLogReader implements AutoCloseable {
  private final Extent extent;
  private final Path path;
  private final FileChannel channel;
  private final long length;
  private final List<EventType> types;
  private final EventQuery query;
  private final double[] counts;
  private long position = SegmentHeader.FILE_HEADER;
  private EventRecords chunk = new EventRecords();
  private int record;

  /** How many units of the current record have been given out. */
  private long units;

  /**
   * What there is of a log: the first {@code length} bytes of its file, which fails where it ends
   * if it is shorter, and then a segment that has not reached the file.
   */
  public record Extent(Path path, long length, byte[] pending) {
    public Extent(Path path, long length) {
      this(path, length, new byte[0]);
    }

    /** Of a killed run: what its latest checkpoint vouches for. */
    public static Extent upTo(Path path, Checkpoint checkpoint) {
      return new Extent(
          path, checkpoint.mark(RunFolder.EVENTS).length(), checkpoint.pendingEvents());
    }
  }

  public EventLogReader(Extent extent, List<EventType> types, int species, EventQuery query) {
    this.extent = extent;
    path = extent.path;
    length = extent.length + extent.pending.length;
    this.types = types;
    this.query = query;
    counts = new double[species];
    try {
      channel = FileChannel.open(path);
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
    try {
      ByteBuffer header = read(0, SegmentHeader.FILE_HEADER);
      if (header.getLong() != SegmentHeader.FILE_MAGIC) {
        throw DurableFiles.damaged(path, "it is not an event log");
      }
      DurableFiles.requireFormat(path, header.getInt(), SegmentHeader.FORMAT);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** The next event, or null after the last. */
  public @Nullable LoggedEvent next() {
    while (record < chunk.size() || nextChunk()) {
      double time = chunk.time(record);
      if (time > query.to()) {
        return null;
      }
      if (chunk.code(record) >= types.size()) {
        throw DurableFiles.damaged(path, "it does not belong to this scenario");
      }
      EventType type = types.get(chunk.code(record));
      int neighbour = chunk.neighbour(record);
      double amount = type.bulk() ? chunk.amount(record) : 1;
      type.apply(amount, counts, 0);
      if (type.bulk() || ++units >= chunk.amount(record)) {
        record++;
        units = 0;
      }
      if (time >= query.from() && type.kind() != EventType.Kind.COUNT) {
        return new LoggedEvent(time, type, neighbour, amount, counts.clone());
      }
    }
    return null;
  }

  private boolean nextChunk() {
    while (position < length) {
      long start = position;
      SegmentHeader header =
          SegmentHeader.decode(read(start, SegmentHeader.BYTES)).orElseThrow(() -> corrupt(start));
      position += (long) SegmentHeader.BYTES + header.indexBytes() + header.bodyBytes();
      int order =
          header.trial() != query.trial()
              ? Integer.compare(header.trial(), query.trial())
              : Long.compare(header.replicate(), query.replicate());
      if (order > 0 || (order == 0 && header.first() > query.to())) {
        position = length;
      } else if (order == 0
          && header.last() >= query.from()
          && load(header, start + SegmentHeader.BYTES)) {
        return true;
      }
    }
    return false;
  }

  private boolean load(SegmentHeader header, long at) {
    ByteBuffer index = read(at, header.indexBytes());
    if (DurableFiles.checksum(index.slice()) != header.indexChecksum()) {
      throw corrupt(at);
    }
    for (int start = 0; index.hasRemaining(); ) {
      int patch = index.getInt();
      int end = index.getInt();
      if (patch == query.patch()) {
        long offset = at + header.indexBytes() + start;
        ByteBuffer bytes = read(offset, end - start);
        if (!EventLogChunk.intact(bytes)) {
          throw corrupt(offset);
        }
        chunk = EventLogChunk.read(bytes, patch, counts, 0, counts.length);
        record = 0;
        return true;
      }
      start = end;
    }
    return false;
  }

  private ByteBuffer read(long at, int size) {
    if (at >= extent.length && extent.pending.length > 0) {
      return ByteBuffer.wrap(extent.pending).slice((int) (at - extent.length), size);
    }
    ByteBuffer bytes = ByteBuffer.allocate(size);
    try {
      while (bytes.hasRemaining()) {
        if (channel.read(bytes, at + bytes.position()) < 0) {
          throw damaged("it is truncated at byte " + channel.size());
        }
      }
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
    return bytes.flip();
  }

  private InputException corrupt(long at) {
    return damaged("a checksum does not match at byte " + at);
  }

  private InputException damaged(String how) {
    return DurableFiles.damaged(
        path, how + ". 'patchwork events --replay' recomputes the history without it");
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
  }
}
