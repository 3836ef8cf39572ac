package dev.patchwork.results;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Atomic writes, and what to tell a user when a file fails. */
public final class DurableFiles {
  private static final int WINDOWS_ATTEMPTS = 40;
  private static final long PAUSE_NANOS = 50_000_000;

  private static final ThreadLocal<Boolean> DISPOSABLE = ThreadLocal.withInitial(() -> false);

  private DurableFiles() {}

  /** Does work whose files need not outlast a crash, and so does not wait for the disk. */
  public static <T> T disposably(Supplier<T> work) {
    DISPOSABLE.set(true);
    try {
      return work.get();
    } finally {
      DISPOSABLE.remove();
    }
  }

  private interface Change {
    void make() throws IOException;
  }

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
    if (DISPOSABLE.get()) {
      // Some file systems write a file out at once if it takes another's place.
      delete(file);
      try {
        write(file, content);
      } catch (IOException e) {
        throw failure("write", file, e);
      }
      return;
    }
    Path draft = draft(file);
    try {
      write(draft, content);
      force(draft);
      move(draft, file);
      sync(file.toAbsolutePath().getParent());
    } catch (IOException e) {
      throw failure("write", file, e);
    } finally {
      discard(draft);
    }
  }

  private static void write(Path file, Content content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 14)) {
      content.writeTo(out);
    }
  }

  /** Where a file is written before it takes its name. */
  static Path draft(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".part");
  }

  /** An interrupted thread must still record how its run ended, and a channel would refuse it. */
  private static void force(Path file) throws IOException {
    boolean interrupted = Thread.interrupted();
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(true);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Makes a folder's entries durable: a power cut can undo a rename or creation until then. */
  static void sync(@Nullable Path folder) {
    if (folder != null && !DISPOSABLE.get()) {
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(true);
      } catch (IOException e) {
        // Windows and some network file systems cannot, and their files' content is synced already.
        LoggerFactory.getLogger(DurableFiles.class).debug("Cannot sync {}", folder, e);
      }
    }
  }

  static void createFolder(Path folder) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw failure("create", folder, e);
    }
  }

  static void move(Path from, Path to) {
    patiently(
        "write",
        to,
        () ->
            Files.move(
                from, to, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING));
  }

  /** Windows cannot replace or delete a file while a reader or a virus scanner has it open. */
  private static void patiently(String verb, Path file, Change change) {
    boolean windows = file.getFileSystem().getSeparator().equals("\\");
    for (int attempt = 1; ; attempt++) {
      try {
        change.make();
        return;
      } catch (IOException e) {
        RunFailure failure = failure(verb, file, e);
        if (!windows || e instanceof NoSuchFileException) {
          throw failure;
        }
        if (attempt == WINDOWS_ATTEMPTS) {
          throw new RunFailure(failure.getMessage() + "; close any program that has it open", e);
        }
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  static void copy(Path from, Path to) {
    replace(to, out -> Files.copy(from, out));
  }

  /** Sorted; none if there is no such folder. */
  public static List<String> names(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).sorted().toList();
    } catch (NoSuchFileException | NotDirectoryException e) {
      return List.of();
    } catch (IOException e) {
      throw failure("read", folder, e);
    }
  }

  /** 0 if there is no such file. */
  public static long size(Path file) {
    try {
      return Files.size(file);
    } catch (NoSuchFileException e) {
      return 0;
    } catch (IOException e) {
      throw failure("read", file, e);
    }
  }

  public static void delete(Path file) {
    patiently("delete", file, () -> Files.deleteIfExists(file));
  }

  /** Deletes a file or an empty folder that does no harm if it stays. */
  public static void discard(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      LoggerFactory.getLogger(DurableFiles.class).debug("Cannot delete {}", file, e);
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

  static void requireFormat(Path file, long format, int newest) {
    if (format > newest) {
      throw new InputException(
          file
              + " has format "
              + format
              + ", which is newer than this Patchwork's format "
              + newest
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

  public static int checksum(Path file) {
    try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
      in.transferTo(OutputStream.nullOutputStream());
      return (int) in.getChecksum().getValue();
    } catch (IOException e) {
      throw failure("read", file, e);
    }
  }

  static boolean mustLast() {
    return !DISPOSABLE.get();
  }
}
