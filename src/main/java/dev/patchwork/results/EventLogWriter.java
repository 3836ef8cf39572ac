package dev.patchwork.results;

import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.EventType;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.math3.util.KthSelector;

/**
 * Writes the event log. A segment ends at the time of its 2^20th record, and not where a window
 * happens to, so the file's bytes are the same for every layout and through every interruption.
 */
public final class EventLogWriter implements AutoCloseable {
  private static final int SEGMENT_RECORDS = 1 << 20;

  private final GrowingFile file;
  private List<EventType> types = List.of();
  private final int species;

  /** Each patch's place among the recorded. */
  private final int[] places;

  private final OpenSegment open;

  /** For each code that only adds to one count, that count and how much; otherwise −1. */
  private int[] onlySpecies = new int[0];

  private double[] onlyChange = new double[0];
  private double[] counts;
  private int trial;
  private long replicate;
  private int records;

  private double first = Double.POSITIVE_INFINITY;
  private double last;

  public EventLogWriter(
      Path path, FileMark mark, List<EventType> types, int species, int[] recorded) {
    this.species = species;

    places = new int[recorded[recorded.length - 1] + 1];
    for (int place = 0; place < recorded.length; place++) {
      places[recorded[place]] = place;
    }
    open = new OpenSegment(recorded, species);
    use(types);
    counts = new double[recorded.length * species];
    file = new GrowingFile(path, mark);
    if (file.isEmpty()) {
      ByteBuffer header = ByteBuffer.allocate(SegmentHeader.FILE_HEADER);
      file.append(
          header.putLong(SegmentHeader.FILE_MAGIC).putInt(SegmentHeader.FORMAT).array(),
          header.limit());
    }
  }

  /** Says what the codes mean in the records that follow. */
  public void use(List<EventType> newTypes) {
    types = newTypes;
    onlySpecies =
        types.stream()
            .mapToInt(
                t ->
                    t.kind() != EventType.Kind.COUNT && t.changes().size() == 1
                        ? t.changes().get(0).species()
                        : -1)
            .toArray();
    onlyChange =
        types.stream()
            .mapToDouble(t -> t.changes().isEmpty() ? 0 : t.changes().get(0).amount())
            .toArray();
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
      double[] times = new double[size];
      int filled = 0;
      for (EventRecords part : parts) {
        for (int record = 0; record < part.size(); record++) {
          times[filled++] = part.time(record);
        }
      }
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
    open.add(place, events, record, counts);
    int code = events.code(record);
    if (onlySpecies[code] >= 0 && events.amount(record) == 1) {
      counts[place * species + onlySpecies[code]] += onlyChange[code];
    } else {
      types.get(code).apply(events.amount(record), counts, place * species);
    }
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
    open.clear();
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
    ByteBuilder index = new ByteBuilder(8 * Math.min(records, places.length));
    ByteBuilder body = new ByteBuilder(32 + 10 * records);
    open.writeTo(index, body);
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
