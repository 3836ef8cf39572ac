package dev.patchwork.results;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.ScenarioSource;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The files of a run: which it may write and delete, and what its inputs were.
 *
 * @param inputs the checksum of the scenario and of each input file, by name
 * @param own the files that Patchwork writes. An input that the user had put there is not one
 */
public record FolderManifest(Map<String, Integer> inputs, List<String> own) {

  /** For a folder that holds this source, and whose files all are Patchwork's. */
  public static FolderManifest of(ScenarioSource source, List<String> results) {
    Map<String, Integer> inputs = new TreeMap<>();
    contents(source)
        .forEach((name, bytes) -> inputs.put(name, DurableFiles.checksum(bytes, bytes.length)));
    Set<String> own = new TreeSet<>(results);
    own.addAll(inputs.keySet());
    own.addAll(List.of(RunFolder.INFO, RunFolder.OUTLINE, RunFolder.REPORT));
    return new FolderManifest(inputs, List.copyOf(own));
  }

  /** Those of a stored run that goes on, which keeps the tables that it began with. */
  public static FolderManifest of(RunInfo info, List<String> results) {
    Set<String> own = new TreeSet<>(info.files());
    own.add(RunFolder.OUTLINE);
    results.stream().filter(RunFolder.EVENT_CHANGES::equals).forEach(own::add);
    return new FolderManifest(info.inputs(), List.copyOf(own));
  }

  /**
   * Refuses a new run that would replace a file which Patchwork did not write.
   *
   * @param stored the run that the folder holds, if any
   * @return the earlier run's files, which may go
   */
  public static Set<String> replaceable(
      RunFolder folder, ScenarioSource source, List<String> results, Optional<RunInfo> stored) {
    Set<String> earlier = stored.map(info -> unchanged(folder, info)).orElse(Set.of());
    List<String> clashes = new ArrayList<>();
    for (String name : of(source, results).own) {
      if (Files.exists(folder.file(name), LinkOption.NOFOLLOW_LINKS)
          && !earlier.contains(name)
          && !isSame(folder.file(name), source.files().get(name))) {
        clashes.add(name);
      }
    }
    if (earlier.isEmpty() && folder.checkpoints().any()) {
      clashes.add(RunFolder.CHECKPOINTS);
    }
    if (!clashes.isEmpty()) {
      throw new InputException(
          folder.path()
              + " holds "
              + String.join(", ", clashes)
              + ", which this run would replace but Patchwork did not write, or which has been changed since; --overwrite replaces only its own files, so choose another --out folder or move "
              + (clashes.size() == 1 ? "that file" : "those files"));
    }
    return earlier;
  }

  /** Deletes an earlier run's files but for its run.json, and returns the new run's. */
  public static FolderManifest replace(
      RunFolder folder, ScenarioSource source, List<String> results, Optional<RunInfo> stored) {
    Set<String> earlier = replaceable(folder, source, results, stored);
    if (!earlier.isEmpty()) {
      new StagedExtension(folder).discard();
    }
    folder.checkpoints().clear();
    // The scenario may be the very one that is to run, so it stays until it is replaced.
    earlier.stream()
        .filter(name -> !name.equals(RunFolder.INFO) && !contents(source).containsKey(name))
        .forEach(name -> DurableFiles.delete(folder.file(name)));
    FolderManifest files = of(source, results);
    return new FolderManifest(
        files.inputs,
        files.own.stream().filter(name -> earlier.contains(name) || !folder.has(name)).toList());
  }

  /** Of the result tables as they stand. */
  public Map<String, Integer> tableChecksums(RunFolder folder) {
    return own.stream()
        .filter(
            name ->
                (name.endsWith(".csv") || name.equals(RunFolder.PART))
                    && !inputs.containsKey(name)
                    && folder.has(name))
        .collect(Collectors.toMap(name -> name, name -> DurableFiles.checksum(folder.file(name))));
  }

  /** Refuses to lose an edit of the stored scenario, unless that file is the one to run. */
  public static void requireNoEditLost(RunFolder folder, Path toRun) {
    Path stored = folder.file(RunFolder.SCENARIO);
    Optional<Integer> checksum = info(folder).map(info -> info.inputs().get(RunFolder.SCENARIO));
    try {
      if (checksum.isPresent()
          && folder.has(RunFolder.SCENARIO)
          && checksum.get() != DurableFiles.checksum(stored)
          && !(Files.exists(toRun) && Files.isSameFile(stored, toRun))) {
        throw new InputException(
            stored
                + " has been edited since its run, and --overwrite would lose that; move it, or choose another --out folder");
      }
    } catch (IOException e) {
      throw DurableFiles.failure("read", toRun, e);
    }
  }

  /** Writes the scenario and those of its input files that are Patchwork's. */
  public void writeInputs(RunFolder folder, ScenarioSource source) {
    contents(source)
        .forEach(
            (name, bytes) -> {
              if (own.contains(name)) {
                DurableFiles.replace(folder.file(name), out -> out.write(bytes));
              }
            });
    DurableFiles.sync(folder.path().toAbsolutePath().getParent());
  }

  private static Set<String> unchanged(RunFolder folder, RunInfo info) {
    Set<String> own = new HashSet<>(info.files());
    // A table or an input file that has been edited since is the user's work.
    folder.changedTables().forEach(own::remove);
    info.inputs()
        .forEach(
            (name, checksum) -> {
              if (!name.equals(RunFolder.SCENARIO)
                  && folder.has(name)
                  && DurableFiles.checksum(folder.file(name)) != checksum) {
                own.remove(name);
              }
            });
    return own;
  }

  private static Optional<RunInfo> info(RunFolder folder) {
    try {
      return Optional.of(folder.info());
    } catch (InputException | RunFailure e) {
      return Optional.empty();
    }
  }

  private static boolean isSame(Path file, byte @Nullable [] content) {
    try {
      return content != null
          && Files.isRegularFile(file)
          && Files.size(file) == content.length
          && Arrays.equals(Files.readAllBytes(file), content);
    } catch (IOException e) {
      throw DurableFiles.failure("read", file, e);
    }
  }

  private static Map<String, byte[]> contents(ScenarioSource source) {
    Map<String, byte[]> contents = new LinkedHashMap<>(source.files());
    contents.put(RunFolder.SCENARIO, source.text().getBytes(StandardCharsets.UTF_8));
    return contents;
  }
}
