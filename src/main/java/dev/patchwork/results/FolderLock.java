package dev.patchwork.results;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps a second writer out of a run folder. The system frees it when its process dies. */
public final class FolderLock {
  /** Closing any channel to a file drops the process's lock on it, so a second is never opened. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final RunFolder folder;
  private final Optional<String> warning;

  /** The lock file's, which no other file can take while it is open. Null where there is none. */
  private final @Nullable Object identity;

  /** Takes the system's lock on a file, and returns false if another process has it. */
  interface Locker {
    boolean lock(FileChannel channel) throws IOException;
  }

  private FolderLock(RunFolder folder, Optional<String> warning) throws IOException {
    this.folder = folder;
    this.warning = warning;
    identity = identity();
  }

  public static <T> T holding(RunFolder folder, Function<FolderLock, T> work) {
    return holding(folder, channel -> channel.tryLock() != null, work);
  }

  static <T> T holding(RunFolder folder, Locker locker, Function<FolderLock, T> work) {
    Path file = folder.file(RunFolder.LOCK);
    try {
      Path key = folder.path().toRealPath();
      if (!HELD.add(key)) {
        throw busy(folder);
      }
      try (FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        return work.apply(new FolderLock(folder, take(folder, locker, channel)));
      } finally {
        HELD.remove(key);
      }
    } catch (IOException e) {
      throw DurableFiles.failure("write", file, e);
    }
  }

  /** Says so if the folder is not really locked. */
  public Optional<String> warning() {
    return warning;
  }

  /** Fails if the path leads to another folder than the one that was locked, or to none. */
  public void verify() {
    try {
      if (Objects.equals(identity, identity())) {
        return;
      }
    } catch (NoSuchFileException e) {
      throw gone();
    } catch (IOException e) {
      throw DurableFiles.failure("read", folder.file(RunFolder.LOCK), e);
    }
    throw gone();
  }

  private RunFailure gone() {
    return new RunFailure(
        folder.path()
            + " was deleted, moved or replaced while this run was writing to it, so the run has stopped");
  }

  private @Nullable Object identity() throws IOException {
    return Files.readAttributes(folder.file(RunFolder.LOCK), BasicFileAttributes.class).fileKey();
  }

  private static Optional<String> take(RunFolder folder, Locker locker, FileChannel channel) {
    try {
      if (!locker.lock(channel)) {
        throw busy(folder);
      }
      return Optional.empty();
    } catch (IOException | UnsupportedOperationException e) {
      return Optional.of(
          "the run folder's file system has no locks ("
              + e.getMessage()
              + "), so nothing keeps a second run or resume out of it while this one writes");
    }
  }

  private static InputException busy(RunFolder folder) {
    return new InputException(
        folder.path() + " is locked: another Patchwork process is running in it");
  }
}
