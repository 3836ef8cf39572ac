package dev.patchwork.results;

import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.EventType;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;
import org.jspecify.annotations.Nullable;

/**
 * Writes the event log. A segment ends at the time of its 2^20th record, and not where a window
 * happens to, so the file's bytes are the same for every layout and through every interruption.
 */
public final class EventLogWriter implements AutoCloseable {
  private static final int SEGMENT_RECORDS = 1 << 20;

  private final GrowingFile file;
  private final List<EventType> types;
  private final int species;
  private final int[] recorded;

  /** Each patch's place in {@link #recorded}. */
  private final int[] places;

  private final @Nullable EventLogChunk[] chunks;
  private double[] counts;
  private int trial;
  private long replicate;
  private int records;

  /** Of the previous segment, to size the buffers of this one. */
  private int lastRecords;

  private double first = Double.POSITIVE_INFINITY;
  private double last;

  public EventLogWriter(
      Path path, FileMark mark, List<EventType> types, int species, int[] recorded) {
    this.types = types;
    this.species = species;
    this.recorded = recorded;
    places = new int[recorded[recorded.length - 1] + 1];
    for (int place = 0; place < recorded.length; place++) {
      places[recorded[place]] = place;
    }
    chunks = new EventLogChunk[recorded.length];
    counts = new double[recorded.length * species];
    file = new GrowingFile(path, mark);
    if (file.isEmpty()) {
      ByteBuffer header = ByteBuffer.allocate(SegmentHeader.FILE_HEADER);
      file.append(
          header.putLong(SegmentHeader.FILE_MAGIC).putInt(SegmentHeader.FORMAT).array(),
          header.limit());
    }
  }

  /** Says whose records follow, and the counts that they start from. */
  public void begin(int newTrial, long newReplicate, double[] baseline) {
    trial = newTrial;
    replicate = newReplicate;
    counts = baseline.clone();
  }

  /** Adds all the records of a stretch of time. */
  public void add(List<EventRecords> parts) {
    int size = parts.stream().mapToInt(EventRecords::size).sum();
    double done = -1;
    if (records + size >= SEGMENT_RECORDS) {
      double[] times =
          parts.stream()
              .flatMapToDouble(p -> IntStream.range(0, p.size()).mapToDouble(p::time))
              .toArray();
      for (int taken = 0; records + size - taken >= SEGMENT_RECORDS; ) {
        double cut = new KthSelector().select(times, null, taken + SEGMENT_RECORDS - records - 1);
        taken += addBetween(parts, done, cut);
        endSegment();
        done = cut;
      }
    }
    addBetween(parts, done, Double.POSITIVE_INFINITY);
  }

  private int addBetween(List<EventRecords> parts, double after, double upTo) {
    int before = records;
    for (EventRecords events : parts) {
      for (int record = 0; record < events.size(); record++) {
        double time = events.time(record);
        if (time > after && time <= upTo) {
          add(events, record, time);
        }
      }
    }
    return records - before;
  }

  private void add(EventRecords events, int record, double time) {
    int place = places[events.patch(record)];
    EventLogChunk chunk = chunks[place];
    if (chunk == null) {
      chunk =
          new EventLogChunk(
              counts, place * species, species, 32 + 11 * lastRecords / recorded.length);
      chunks[place] = chunk;
    }
    chunk.add(events, record);
    types.get(events.code(record)).apply(events.amount(record), counts, place * species);
    if (time < first) {
      first = time;
    }
    if (time > last) {
      last = time;
    }
    records++;
  }

  public void endSegment() {
    byte[] segment = pending();
    Arrays.fill(chunks, null);
    lastRecords = records;
    records = 0;
    first = Double.POSITIVE_INFINITY;
    last = 0;
    file.append(segment, segment.length);
  }

  /** The unfinished segment as it would be written; empty if it has no record. */
  public byte[] pending() {
    if (records == 0) {
      return new byte[0];
    }
    ByteBuilder index = new ByteBuilder(8 * Math.min(records, chunks.length));
    ByteBuilder body = new ByteBuilder(32 + 10 * records);
    for (int place = 0; place < chunks.length; place++) {
      EventLogChunk chunk = chunks[place];
      if (chunk != null) {
        chunk.writeTo(body);
        index.putInt(recorded[place]);
        index.putInt(body.size());
      }
    }
    int checksum = DurableFiles.checksum(index.array(), index.size());
    SegmentHeader header =
        new SegmentHeader(trial, replicate, first, last, index.size() / 8, body.size(), checksum);
    return ByteBuffer.allocate(SegmentHeader.BYTES + index.size() + body.size())
        .put(header.encode())
        .put(index.array(), 0, index.size())
        .put(body.array(), 0, body.size())
        .array();
  }

  /** Takes back what {@link #pending} gave. */
  public void restore(byte[] segment) {
    if (segment.length == 0) {
      return;
    }
    ByteBuffer in = ByteBuffer.wrap(segment);
    SegmentHeader header = SegmentHeader.decode(in).orElseThrow();
    trial = header.trial();
    replicate = header.replicate();
    int body = SegmentHeader.BYTES + header.indexBytes();
    for (int chunk = 0, start = 0; chunk < header.chunks(); chunk++) {
      int patch = in.getInt();
      int end = in.getInt();
      ByteBuffer bytes = ByteBuffer.wrap(segment, body + start, end - start);
      addBetween(
          List.of(EventLogChunk.read(bytes, patch, counts, places[patch] * species, species)),
          -1,
          Double.POSITIVE_INFINITY);
      start = end;
    }
  }

  public FileMark commit() {
    return file.commit();
  }

  /** Writes the unfinished segment too. */
  @Override
  public void close() {
    try (file) {
      endSegment();
    }
  }
}
