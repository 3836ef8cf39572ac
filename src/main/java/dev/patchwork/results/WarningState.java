package dev.patchwork.results;

import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * What a run has to warn of so far.
 *
 * @param readings those of the trial that is under way
 * @param topics the most severe warning on each topic, in the order in which they arose
 * @param idle the interventions that have fired in no replicate; absent until one has ended
 */
public record WarningState(
    ValidityReadings readings, List<Topic> topics, Optional<List<Integer>> idle) {
  public static final WarningState NONE =
      new WarningState(ValidityReadings.NONE, List.of(), Optional.empty());

  /**
   * A warning, the trial that gave it, and how many trials up to {@code lastTrial} gave its like.
   */
  public record Topic(RunWarning worst, int trial, int trials, int lastTrial) {}

  void write(DataOutputStream out) throws IOException {
    BinaryFields.write(out, readings);
    BinaryFields.writeList(
        out,
        topics,
        topic -> {
          BinaryFields.write(out, topic.worst);
          out.writeInt(topic.trial);
          out.writeInt(topic.trials);
          out.writeInt(topic.lastTrial);
        });
    out.writeBoolean(idle.isPresent());
    if (idle.isPresent()) {
      BinaryFields.writeList(out, idle.get(), out::writeInt);
    }
  }

  static WarningState read(DataInputStream in) throws IOException {
    return new WarningState(
        BinaryFields.readReadings(in),
        BinaryFields.readList(
            in,
            () ->
                new Topic(BinaryFields.readWarning(in), in.readInt(), in.readInt(), in.readInt())),
        in.readBoolean() ? Optional.of(BinaryFields.readList(in, in::readInt)) : Optional.empty());
  }
}
