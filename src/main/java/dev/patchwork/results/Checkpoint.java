package dev.patchwork.results;

import dev.patchwork.observation.Snapshot;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Everything needed to go on with a run.
 *
 * @param until the end time that the tables were written for
 * @param trial with {@code replicate}, the first replicate that is not finished
 * @param events those of the finished replicates
 * @param tally for each outcome and then for none, the trial's count and sum of end times
 * @param marks how much of each growing file is committed
 * @param pendingEvents the event log's unfinished segment
 * @param decided whether the snapshot is of a replicate that an outcome has ended
 */
public record Checkpoint(
    double until,
    int trial,
    long replicate,
    long events,
    double seconds,
    double[] tally,
    Map<String, FileMark> marks,
    byte[] pendingEvents,
    boolean decided,
    Optional<Snapshot> snapshot,
    WarningState warnings) {

  /** The state before anything has run. */
  public static Checkpoint start(double until) {
    return new Checkpoint(
        until,
        0,
        0,
        0,
        0,
        new double[0],
        Map.of(),
        new byte[0],
        false,
        Optional.empty(),
        WarningState.NONE);
  }

  public Checkpoint with(Optional<Snapshot> otherSnapshot, WarningState otherWarnings) {
    return new Checkpoint(
        until,
        trial,
        replicate,
        events,
        seconds,
        tally,
        marks,
        pendingEvents,
        decided,
        otherSnapshot,
        otherWarnings);
  }

  public FileMark mark(String file) {
    return marks.getOrDefault(file, FileMark.EMPTY);
  }

  void write(DataOutputStream out) throws IOException {

    out.writeDouble(until);
    out.writeInt(trial);
    out.writeLong(replicate);
    out.writeLong(events);
    out.writeDouble(seconds);
    BinaryFields.write(out, tally);
    out.writeInt(marks.size());
    for (Map.Entry<String, FileMark> mark : new TreeMap<>(marks).entrySet()) {
      out.writeUTF(mark.getKey());
      out.writeLong(mark.getValue().length());
      out.writeInt(mark.getValue().checksum());
    }
    out.writeInt(pendingEvents.length);
    out.write(pendingEvents);
    out.writeBoolean(decided);
    out.writeBoolean(snapshot.isPresent());
    if (snapshot.isPresent()) {
      snapshot.get().write(out);
    }
    warnings.write(out);
  }

  static Checkpoint read(DataInputStream in) throws IOException {
    double until = in.readDouble();
    int trial = in.readInt();
    long replicate = in.readLong();
    long events = in.readLong();
    double seconds = in.readDouble();
    double[] tally = BinaryFields.readNumbers(in);
    Map<String, FileMark> marks = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      marks.put(in.readUTF(), new FileMark(in.readLong(), in.readInt()));
    }
    byte[] pending = in.readNBytes(in.readInt());
    boolean decided = in.readBoolean();
    Optional<Snapshot> snapshot =
        in.readBoolean() ? Optional.of(Snapshot.read(in)) : Optional.empty();
    return new Checkpoint(
        until,
        trial,
        replicate,
        events,
        seconds,
        tally,
        marks,
        pending,
        decided,
        snapshot,
        WarningState.read(in));
  }
}
