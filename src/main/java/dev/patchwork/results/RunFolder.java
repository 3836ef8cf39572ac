package dev.patchwork.results;

import dev.patchwork.model.InputException;
import dev.patchwork.results.outline.Outline;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The folder that holds everything about one run. */
public record RunFolder(Path path) {
  public static final String SCENARIO = "scenario.conf";
  public static final String INFO = "run.json";
  public static final String OUTLINE = "outline.json";
  public static final String EVENT_CHANGES = "event-changes.csv";
  public static final String TOTALS = "totals.csv";
  public static final String SUMMARY = "summary.csv";
  public static final String PATCHES = "patches.csv";
  public static final String PATCH_NAMES = "patch-names.csv";
  public static final String OUTCOMES = "outcomes.csv";
  public static final String INVASION = "invasion.csv";
  public static final String REPLICATES = "replicates.csv";
  public static final String TIMES = "times.csv";
  public static final String REPEATS = "repeats.csv";
  public static final String PART = "part.bin";
  public static final String TRAITS = "traits.csv";
  public static final String ENVIRONMENT = "environment.csv";
  public static final String EVENTS = "events.log";
  public static final String REPORT = "report.html";
  public static final String LOCK = "lock";
  public static final String CHECKPOINTS = "checkpoints";

  /** Makes the folder if need be. One that holds anything is refused without {@code overwrite}. */
  public static RunFolder at(Path path, boolean overwrite) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new InputException(path + " is a file, not a folder");
    }
    try (Stream<Path> entries = Files.list(Files.createDirectories(path))) {
      // A run that is killed as it starts leaves its lock, and perhaps the draft of its run.json.
      List<Path> leftovers = List.of(path.resolve(LOCK), DurableFiles.draft(path.resolve(INFO)));
      if (!overwrite && !entries.allMatch(leftovers::contains)) {
        throw new InputException(
            path
                + " is not empty; choose another folder, or pass --overwrite to replace its results");
      }
    } catch (IOException e) {
      throw DurableFiles.failure("create", path, e);
    }
    return new RunFolder(path);
  }

  /** A new folder {@code parent/name}, numbered if that is taken. */
  public static RunFolder numbered(Path parent, String name) {
    Path path = parent;
    try {
      Files.createDirectories(parent);
      for (int number = 1; ; number++) {
        path = parent.resolve(number == 1 ? name : name + "-" + number);
        try {
          return new RunFolder(Files.createDirectory(path));
        } catch (FileAlreadyExistsException taken) {
          // The next number is tried.
        }
      }
    } catch (IOException e) {
      throw DurableFiles.failure("create", path, e);
    }
  }

  public static RunFolder open(Path path) {
    if (!Files.isRegularFile(path.resolve(INFO))) {
      throw new InputException(
          path
              + (Files.exists(path)
                  ? " is not a run folder: it has no " + INFO
                  : ": no such folder"));
    }
    RunInfo.read(path.resolve(INFO));
    RunFolder folder = new RunFolder(path);
    StagedExtension extension = new StagedExtension(folder);
    if (extension.status().equals(Optional.of(RunInfo.Status.COMPLETE))) {
      FolderLock.holding(
          folder,
          lock -> {
            extension.install();
            return folder;
          });
    }
    return folder;
  }

  public Path file(String name) {
    return path.resolve(name);
  }

  public boolean has(String name) {
    return Files.isRegularFile(file(name));
  }

  public RunInfo info() {
    return RunInfo.read(file(INFO));
  }

  public void write(RunInfo info) {
    info.write(file(INFO));
  }

  public Outline outline() {
    return JsonFiles.read(file(OUTLINE), Outline.class);
  }

  public void write(Outline outline) {
    JsonFiles.write(file(OUTLINE), outline, false);
  }

  /** The scenario or input file that is not as the run stored it, and how. */
  public Optional<String> editedInput() {
    return new TreeMap<>(info().inputs())
        .entrySet().stream()
            .filter(
                input ->
                    !has(input.getKey())
                        || DurableFiles.checksum(file(input.getKey())) != input.getValue())
            .map(
                input ->
                    file(input.getKey())
                        + (has(input.getKey()) ? " has changed" : " has been removed"))
            .findFirst();
  }

  public Checkpoints checkpoints() {
    return new Checkpoints(file(CHECKPOINTS), Checkpoints.Upgrade.NONE);
  }

  /** The tables of a complete run that are not as it left them. */
  public List<String> changedTables() {
    return info().tables().entrySet().stream()
        .filter(
            table ->
                has(table.getKey())
                    && DurableFiles.checksum(file(table.getKey())) != table.getValue())
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  /** Checks that each file still begins as a checkpoint says. */
  public void verify(Checkpoint checkpoint) {
    checkpoint.marks().forEach((name, mark) -> GrowingFile.verify(file(name), mark));
  }
}
