package dev.patchwork.results;

import dev.patchwork.model.InputException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/**
 * A run folder inside a run folder, in which the run is taken to a later end. The results that the
 * user has stay whole until it is complete, and from then on whoever opens the folder first puts
 * the new ones in their place. Its methods need the outer folder's lock.
 */
public record StagedExtension(RunFolder outer) {
  private static final String NAME = ".extension";

  /** Tells this folder from one of the user's. */
  static final String MARKER = "made-by-patchwork";

  /** Is there once the outer folder's checkpoints are gone, so that they are cleared only once. */
  private static final String CLEARED = "cleared";

  public RunFolder folder() {
    return new RunFolder(outer.file(NAME));
  }

  /** Empty if no extension has been begun. */
  public Optional<RunInfo.Status> status() {
    return folder().has(RunFolder.INFO) ? Optional.of(folder().info().status()) : Optional.empty();
  }

  /** Makes an empty folder, or one with the checkpoints and these files of the outer one. */
  public void begin(Set<String> copied) {
    discard();
    if (Files.exists(folder().path(), LinkOption.NOFOLLOW_LINKS)) {
      throw new InputException(
          folder().path()
              + " is in the way of the extension, and Patchwork did not make it; move it");
    }
    DurableFiles.createFolder(folder().path());
    DurableFiles.replace(folder().file(MARKER), "");
    copied.forEach(name -> DurableFiles.copy(outer.file(name), folder().file(name)));
    if (!copied.isEmpty()) {
      outer.checkpoints().copyTo(folder().checkpoints());
    }
  }

  /** Moves a complete extension's files out. Safe to repeat, as its run.json goes last. */
  public void install() {
    if (status().orElse(RunInfo.Status.RUNNING) != RunInfo.Status.COMPLETE) {
      return;
    }
    RunFolder staged = folder();
    if (!staged.has(CLEARED)) {
      DurableFiles.delete(outer.file(RunFolder.REPORT));
      outer.checkpoints().clear();
      DurableFiles.replace(staged.file(CLEARED), "");
    }
    staged.checkpoints().moveTo(outer.checkpoints());
    for (String name : staged.info().files()) {
      if (staged.has(name) && !name.equals(RunFolder.INFO)) {
        DurableFiles.move(staged.file(name), outer.file(name));
      }
    }
    DurableFiles.sync(outer.path());
    DurableFiles.move(staged.file(RunFolder.INFO), outer.file(RunFolder.INFO));
    DurableFiles.sync(outer.path());
    discard();
  }

  void discard() {
    if (!folder().has(MARKER)) {
      // Succeeds only for an empty folder, as a crash may leave.
      if (Files.isDirectory(folder().path(), LinkOption.NOFOLLOW_LINKS)) {
        DurableFiles.discard(folder().path());
      }
      return;
    }
    RunFolder staged = folder();
    DurableFiles.delete(staged.file(RunFolder.INFO));
    Path checkpoints = staged.file(RunFolder.CHECKPOINTS);
    DurableFiles.names(checkpoints).forEach(name -> DurableFiles.delete(checkpoints.resolve(name)));
    DurableFiles.names(staged.path()).stream()
        .filter(name -> !name.equals(MARKER))
        .forEach(name -> DurableFiles.delete(staged.file(name)));
    DurableFiles.delete(staged.file(MARKER));
    DurableFiles.delete(staged.path());
  }
}
