package dev.patchwork.results;

import dev.patchwork.observation.EventRecords;
import java.util.Arrays;

/**
 * The chunks of the event log's unfinished segment. Records are encoded in the order in which they
 * come, and their runs put in order of patch at the end. A buffer for each of many patches would be
 * out of the processor's cache at nearly every run.
 */
final class OpenSegment {
  private final int[] recorded;
  private final int species;
  private final ByteBuilder bytes = new ByteBuilder(1024);

  /** For each recorded patch, the time of its latest record here, or NaN. */
  private final double[] latest;

  /** For each run of one patch's records: its place among the recorded, and its first byte. */
  private int[] places = new int[16];

  private int[] starts = new int[16];
  private int runs;
  private int place = -1;

  OpenSegment(int[] recorded, int species) {
    this.recorded = recorded;
    this.species = species;
    latest = new double[recorded.length];
    Arrays.fill(latest, Double.NaN);
  }

  /** {@code counts} are those of all recorded patches before the record. */
  void add(int newPlace, EventRecords events, int record, double[] counts) {
    if (newPlace != place) {
      beginRun(newPlace, counts);
    }
    EventLogChunk.putRecord(bytes, events, record, latest[place]);
    latest[place] = events.time(record);
  }

  void clear() {
    for (int run = 0; run < runs; run++) {
      latest[places[run]] = Double.NaN;
    }
    bytes.clear();
    runs = 0;
    place = -1;
  }

  /** Writes each patch's chunk into the body, and the patch and its chunk's end into the index. */
  void writeTo(ByteBuilder index, ByteBuilder body) {
    int[] order = runsByPlace();
    int start = body.size();
    for (int i = 0; i < runs; i++) {
      int run = order[i];
      body.put(
          bytes.array(),
          starts[run],
          (run + 1 < runs ? starts[run + 1] : bytes.size()) - starts[run]);
      if (i + 1 == runs || places[order[i + 1]] != places[run]) {
        EventLogChunk.putChecksum(body, start);
        start = body.size();
        index.putInt(recorded[places[run]]);
        index.putInt(start);
      }
    }
  }

  private void beginRun(int newPlace, double[] counts) {
    if (runs == places.length) {
      places = Arrays.copyOf(places, 2 * runs);
      starts = Arrays.copyOf(starts, 2 * runs);
    }
    place = newPlace;
    places[runs] = place;
    starts[runs++] = bytes.size();
    if (Double.isNaN(latest[place])) {
      EventLogChunk.putCounts(bytes, counts, place * species, species);
      latest[place] = 0;
    }
  }

  /** A counting sort, which keeps the order of each patch's runs. */
  private int[] runsByPlace() {
    int[] next = new int[recorded.length + 1];
    for (int run = 0; run < runs; run++) {
      next[places[run] + 1]++;
    }
    for (int i = 0; i < recorded.length; i++) {
      next[i + 1] += next[i];
    }
    int[] order = new int[runs];
    for (int run = 0; run < runs; run++) {
      order[next[places[run]]++] = run;
    }
    return order;
  }
}
