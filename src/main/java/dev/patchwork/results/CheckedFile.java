package dev.patchwork.results;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.io.input.BoundedInputStream;

/**
 * A binary file of any length: eight bytes that name its kind, a format, content and a checksum.
 */
record CheckedFile(long magic, int newestFormat, String remedy) {
  private static final int BUFFER = 1 << 16;

  interface Writer {
    void write(DataOutputStream out) throws IOException;
  }

  interface Reader<T> {
    T read(InputStream content, int format) throws IOException;
  }

  void write(Path file, Writer content) {
    DurableFiles.replace(
        file,
        stream -> {
          CheckedOutputStream checked = new CheckedOutputStream(stream, new CRC32C());
          DataOutputStream out = new DataOutputStream(checked);
          out.writeLong(magic);
          out.writeInt(newestFormat);
          content.write(out);
          out.writeInt((int) checked.getChecksum().getValue());
        });
  }

  /** Checks the whole file first, so that no damaged length is believed. */
  <T> T read(Path file, Reader<T> content) {
    try {
      verify(file);
      try (DataInputStream in =
          new DataInputStream(new BufferedInputStream(Files.newInputStream(file), BUFFER))) {
        in.readLong();
        int format = in.readInt();
        return content.read(
            BoundedInputStream.builder().setInputStream(in).setMaxCount(contentBytes(file)).get(),
            format);
      }
    } catch (IOException e) {
      throw DurableFiles.failure("read", file, e);
    }
  }

  private static long contentBytes(Path file) throws IOException {
    return Files.size(file) - Long.BYTES - 2 * Integer.BYTES;
  }

  private void verify(Path file) throws IOException {
    long left = contentBytes(file);
    CRC32C crc = new CRC32C();
    try (DataInputStream in =
        new DataInputStream(new CheckedInputStream(Files.newInputStream(file), crc))) {
      boolean sound = left >= 0 && in.readLong() == magic;
      if (sound) {
        DurableFiles.requireFormat(file, in.readInt(), newestFormat);
        for (byte[] buffer = new byte[BUFFER]; left > 0; left -= BUFFER) {
          in.readFully(buffer, 0, (int) Math.min(left, BUFFER));
        }
        sound = (int) crc.getValue() == in.readInt();
      }
      if (!sound) {
        throw DurableFiles.damaged(file, "its checksum does not match. " + remedy);
      }
    }
  }
}
