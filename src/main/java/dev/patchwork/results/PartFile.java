package dev.patchwork.results;

import dev.patchwork.observation.Observation;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** What a part's replicates have given out, in order, after a tag and the format's number. */
public final class PartFile implements AutoCloseable {
  private static final int TAG = 0x50575054;
  private static final int FORMAT = 2;

  private final GrowingFile file;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final DataOutputStream out = new DataOutputStream(bytes);

  /** Goes on from a mark. */
  public PartFile(Path path, FileMark mark) {
    file = new GrowingFile(path, mark);
    if (file.isEmpty()) {
      file.append(ByteBuffer.allocate(8).putInt(TAG).putInt(FORMAT).array(), 8);
    }
  }

  public void add(Observation observation) {
    try {
      ObservationFormat.write(observation, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    file.append(bytes.toByteArray(), bytes.size());
    bytes.reset();
  }

  public void flush() {
    file.flush();
  }

  public FileMark commit() {
    return file.commit();
  }

  @Override
  public void close() {
    file.close();
  }

  /** Gives out the observations of so many replicates. */
  public static void read(Path path, long replicates, Consumer<Observation> taker) {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16))) {
      if (in.readInt() != TAG) {
        throw DurableFiles.damaged(path, "it is not the file of a part");
      }
      DurableFiles.requireFormat(path, in.readInt(), FORMAT);
      for (long ended = 0; ended < replicates; ) {
        Observation observation = ObservationFormat.read(in);
        ended += observation instanceof Observation.Ended ? 1 : 0;
        taker.accept(observation);
      }
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
  }
}
