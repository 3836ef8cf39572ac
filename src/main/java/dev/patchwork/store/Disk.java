package dev.patchwork.store;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.zip.CRC32C;

/** Atomic writes, and what to tell a user when a file fails. */
public final class Disk {
  private Disk() {}

  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public static void replace(Path file, String text) {
    replace(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** After a crash at any moment the file is either as it was or whole. */
  public static void replace(Path file, Content content) {
    Path draft = file.resolveSibling("." + file.getFileName() + ".part");
    try {
      try (FileOutputStream stream = new FileOutputStream(draft.toFile())) {
        BufferedOutputStream out = new BufferedOutputStream(stream, 1 << 16);
        content.writeTo(out);
        out.flush();
        stream.getFD().sync();
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure("write", file, e);
    } finally {
      draft.toFile().delete();
    }
  }

  public static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw failure("delete", file, e);
    }
  }

  public static RunFailure failure(String verb, Path file, IOException cause) {
    String reason =
        cause instanceof FileSystemException known ? known.getReason() : cause.getMessage();
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      reason = "a file is in the way";
    }
    return new RunFailure("cannot " + verb + " " + file + ": " + reason, cause);
  }

  static InputException damaged(Path file, String how) {
    return new InputException(file + " is damaged: " + how);
  }

  static void requireFormat(Path file, long format) {
    if (format > RunInfo.FORMAT) {
      throw new InputException(
          file
              + " has format "
              + format
              + ", which is newer than this Patchwork's format "
              + RunInfo.FORMAT
              + "; upgrade Patchwork to open it");
    }
    if (format < 1) {
      throw damaged(file, "it has no valid format version");
    }
  }

  /** Of the bytes from the buffer's position to its limit. */
  static int checksum(ByteBuffer bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  static int checksum(byte[] bytes, int length) {
    return checksum(ByteBuffer.wrap(bytes, 0, length));
  }
}
