package dev.patchwork.results;

import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.Observation;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.stream.IntStream;

/** How observations are stored: a byte for the kind, and then the fields. */
final class ObservationFormat {
  private static final int SAMPLE = 0;
  private static final int FRAME = 1;
  private static final int BASELINE = 2;
  private static final int RECORDED = 3;
  private static final int MEASURED = 4;
  private static final int WARNED = 5;
  private static final int ENDED = 6;
  private static final int ENVIRONMENT = 7;
  private static final int ESTIMATED = 8;
  private static final int IDLE = 9;

  private ObservationFormat() {}

  static void write(Observation observation, DataOutputStream out) throws IOException {
    if (observation instanceof Observation.Sample sample) {
      out.write(SAMPLE);
      out.writeDouble(sample.time());
      BinaryFields.write(out, sample.totals());
    } else if (observation instanceof Observation.Frame frame) {
      out.write(FRAME);
      out.writeDouble(frame.time());
      BinaryFields.write(out, frame.rows());
    } else if (observation instanceof Observation.Baseline baseline) {
      out.write(BASELINE);
      BinaryFields.write(out, baseline.counts());
    } else if (observation instanceof Observation.Recorded recorded) {
      out.write(RECORDED);
      BinaryFields.writeList(out, recorded.events(), events -> write(events, out));
    } else if (observation instanceof Observation.Measured measured) {
      out.write(MEASURED);
      BinaryFields.write(out, measured.readings());
    } else if (observation instanceof Observation.Warned warned) {
      out.write(WARNED);
      BinaryFields.write(out, warned.warning());
    } else if (observation instanceof Observation.Ended ended) {
      out.write(ENDED);
      out.writeInt(ended.outcome());
      out.writeDouble(ended.time());
      out.writeLong(ended.events());
    } else if (observation instanceof Observation.EnvironmentChanged changed) {
      out.write(ENVIRONMENT);
      out.writeDouble(changed.time());
      BinaryFields.write(out, changed.counts());
    } else if (observation instanceof Observation.Estimated estimated) {
      out.write(ESTIMATED);
      BinaryFields.write(out, estimated.sums());
    } else if (observation instanceof Observation.Idle idle) {
      out.write(IDLE);
      BinaryFields.writeList(
          out, IntStream.of(idle.interventions()).boxed().toList(), out::writeInt);
    } else {
      throw new IllegalArgumentException("a finished batch holds no " + observation);
    }
  }

  static Observation read(DataInputStream in) throws IOException {
    return switch (in.readByte()) {
      case SAMPLE -> new Observation.Sample(in.readDouble(), BinaryFields.readNumbers(in));
      case FRAME -> new Observation.Frame(in.readDouble(), BinaryFields.readNumbers(in));
      case BASELINE -> new Observation.Baseline(BinaryFields.readNumbers(in));
      case RECORDED -> new Observation.Recorded(BinaryFields.readList(in, () -> readEvents(in)));
      case MEASURED -> new Observation.Measured(BinaryFields.readReadings(in));
      case WARNED -> new Observation.Warned(BinaryFields.readWarning(in));
      case ENDED -> new Observation.Ended(in.readInt(), in.readDouble(), in.readLong());
      case ENVIRONMENT ->
          new Observation.EnvironmentChanged(in.readDouble(), BinaryFields.readNumbers(in));
      case ESTIMATED -> new Observation.Estimated(BinaryFields.readNumbers(in));
      case IDLE ->
          new Observation.Idle(
              BinaryFields.readList(in, in::readInt).stream().mapToInt(i -> i).toArray());
      default -> throw new IOException("it holds an unknown kind of record");
    };
  }

  private static void write(EventRecords events, DataOutputStream out) throws IOException {
    out.writeInt(events.size());
    for (int r = 0; r < events.size(); r++) {
      out.writeDouble(events.time(r));
      out.writeInt(events.patch(r));
      out.writeInt(events.code(r));
      out.writeInt(events.neighbour(r));
      out.writeDouble(events.amount(r));
    }
  }

  private static EventRecords readEvents(DataInputStream in) throws IOException {
    EventRecords events = new EventRecords();
    for (int left = in.readInt(); left > 0; left--) {
      events.add(in.readDouble(), in.readInt(), in.readInt(), in.readInt(), in.readDouble());
    }
    return events;
  }
}
