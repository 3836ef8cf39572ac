package dev.patchwork.run.migration;

import dev.patchwork.results.Checkpoints;
import dev.patchwork.results.RunFolder;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.function.IntConsumer;

/**
 * Checkpoints of formats 1 and 2. Both begin with a checksum of the scenario. Format 1 ends before
 * the warnings, and format 2 before the idle interventions.
 */
final class OlderCheckpoints {
  /** Three empty lists: two of readings, and the topics. */
  private static final byte[] NO_WARNINGS = new byte[3 * Integer.BYTES];

  /** A list that is present and empty: no intervention is known to be idle. */
  private static final byte[] NONE_IDLE = {1, 0, 0, 0, 0};

  private OlderCheckpoints() {}

  static Checkpoints in(RunFolder folder) {
    return in(folder, checksum -> {});
  }

  /** {@code checksums} is told that of each older checkpoint that is read. */
  static Checkpoints in(RunFolder folder, IntConsumer checksums) {
    return new Checkpoints(
        folder.file(RunFolder.CHECKPOINTS),
        (content, format) -> {
          checksums.accept(new DataInputStream(content).readInt());
          return followed(format == 1 ? followed(content, NO_WARNINGS) : content, NONE_IDLE);
        });
  }

  private static InputStream followed(InputStream content, byte[] end) {
    return new SequenceInputStream(content, new ByteArrayInputStream(end));
  }
}
