package dev.patchwork.results;

import dev.patchwork.observation.Observation;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;

/** Replicates that finished ahead of an earlier one, and wait for their turn in the tables. */
public record WaitingBatch(int trial, long first, int count, List<Observation> observations) {
  void write(DataOutputStream out) throws IOException {
    out.writeInt(trial);
    out.writeLong(first);
    out.writeInt(count);
    BinaryFields.writeList(
        out, observations, observation -> ObservationFormat.write(observation, out));
  }

  static WaitingBatch read(DataInputStream in) throws IOException {
    return new WaitingBatch(
        in.readInt(),
        in.readLong(),
        in.readInt(),
        BinaryFields.readList(in, () -> ObservationFormat.read(in)));
  }
}
