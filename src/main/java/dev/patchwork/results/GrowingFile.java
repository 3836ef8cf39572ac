package dev.patchwork.results;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32C;

/** A file that is only appended to, in whole rows or segments. */
final class GrowingFile implements AutoCloseable {
  private static final int BUFFER = 1 << 16;

  private final Path path;
  private final FileChannel channel;
  private final CRC32C crc;
  private final ByteBuilder buffer = new ByteBuilder(BUFFER);
  private long length;

  /** Opens a file to go on from a mark; whatever follows the mark is cut off. */
  GrowingFile(Path path, FileMark mark) {
    this.path = path;
    crc = verify(path, mark);
    length = mark.length();
    try {
      channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      channel.truncate(length).position(length);
    } catch (IOException e) {
      throw DurableFiles.failure("write", path, e);
    }
  }

  /** Checks that a file still begins with what was marked. */
  static CRC32C verify(Path path, FileMark mark) {
    CRC32C crc = new CRC32C();
    if (mark.length() == 0) {
      return crc;
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] chunk = new byte[BUFFER];
      for (long left = mark.length(); left > 0; ) {
        int read = in.read(chunk, 0, (int) Math.min(left, chunk.length));
        if (read < 0) {
          throw DurableFiles.damaged(path, "it is shorter than at the last checkpoint");
        }
        crc.update(chunk, 0, read);
        left -= read;
      }
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
    if ((int) crc.getValue() != mark.checksum()) {
      throw DurableFiles.damaged(path, "it has changed since the last checkpoint");
    }
    return crc;
  }

  boolean isEmpty() {
    return length + buffer.size() == 0;
  }

  void append(byte[] unit, int size) {
    if (buffer.size() + size > BUFFER) {
      flush();
    }
    if (size > BUFFER) {
      write(unit, size);
    } else {
      buffer.put(unit, 0, size);
    }
  }

  void flush() {
    int size = buffer.size();
    buffer.clear();
    write(buffer.array(), size);
  }

  private void write(byte[] units, int size) {
    ByteBuffer bytes = ByteBuffer.wrap(units, 0, size);
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException e) {
      cutTornEnd(e);
      throw DurableFiles.failure("write", path, e);
    }
    crc.update(units, 0, size);
    length += size;
  }

  /** Makes everything so far durable. */
  FileMark commit() {
    flush();
    try {
      if (DurableFiles.mustLast()) {
        channel.force(false);
      }
    } catch (IOException e) {
      throw DurableFiles.failure("write", path, e);
    }
    return new FileMark(length, (int) crc.getValue());
  }

  private void cutTornEnd(IOException cause) {
    try {
      channel.truncate(length);
    } catch (IOException e) {
      cause.addSuppressed(e);
    }
  }

  @Override
  public void close() {
    try (channel) {
      flush();
    } catch (IOException e) {
      throw DurableFiles.failure("write", path, e);
    }
  }
}
