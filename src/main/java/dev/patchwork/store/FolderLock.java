package dev.patchwork.store;

import dev.patchwork.model.InputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Keeps a second writer out of a run folder. The system frees it when its process dies. */
public final class FolderLock {
  /** Closing any channel to a file drops the process's lock on it, so a second is never opened. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private FolderLock() {}

  public static <T> T holding(RunFolder folder, Supplier<T> work) {
    Path file = folder.file(RunFolder.LOCK);
    try {
      Path key = folder.path().toRealPath();
      if (!HELD.add(key)) {
        throw busy(folder);
      }
      try (FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        if (channel.tryLock() == null) {
          throw busy(folder);
        }
        return work.get();
      } finally {
        HELD.remove(key);
      }
    } catch (IOException e) {
      throw Disk.failure("write", file, e);
    }
  }

  private static InputException busy(RunFolder folder) {
    return new InputException(
        folder.path() + " is locked: another Patchwork process is running in it");
  }
}
