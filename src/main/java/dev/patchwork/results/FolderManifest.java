package dev.patchwork.results;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.ScenarioSource;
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
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The files of a run: which it may write and delete, and what its inputs were.
 *
 * @param inputs the checksum of the scenario and of each input file, by name
 * @param own the files that Patchwork writes. An input that the user had put there is not one
 */
public record FolderManifest(Map<String, Integer> inputs, List<String> own) {
  /** All the names that format 1 could write. */
  private static final List<String> FORMAT_ONE =
      List.of(
          RunFolder.SCENARIO,
          RunFolder.INFO,
          RunFolder.TOTALS,
          RunFolder.SUMMARY,
          RunFolder.PATCHES,
          RunFolder.PATCH_NAMES,
          RunFolder.OUTCOMES,
          RunFolder.INVASION,
          RunFolder.TRAITS,
          RunFolder.EVENTS,
          RunFolder.REPORT);

  /** For a folder that holds this source, and whose files all are Patchwork's. */
  public static FolderManifest of(ScenarioSource source, List<String> results) {
    Map<String, Integer> inputs = new TreeMap<>();
    contents(source)
        .forEach((name, bytes) -> inputs.put(name, DurableFiles.checksum(bytes, bytes.length)));
    Set<String> own = new TreeSet<>(results);
    own.addAll(inputs.keySet());
    own.addAll(List.of(RunFolder.INFO, RunFolder.REPORT));
    return new FolderManifest(inputs, List.copyOf(own));
  }

  /** Those of a folder as it stands, whose scenario has this source and these results. */
  public static FolderManifest in(RunFolder folder, ScenarioSource source, List<String> results) {
    RunInfo info = folder.info();
    if (info.format() > 1) {
      return new FolderManifest(info.inputs(), info.files());
    }
    FolderManifest files = of(source, results);
    Map<String, Integer> inputs = new TreeMap<>(files.inputs);
    inputs.put(RunFolder.SCENARIO, DurableFiles.checksum(folder.file(RunFolder.SCENARIO)));
    return new FolderManifest(inputs, ownInFormatOne(folder, files.own));
  }

  /**
   * Refuses a new run that would replace a file which Patchwork did not write.
   *
   * @param formatOneFiles asked for if the folder is of format 1, which does not list its files
   * @return the earlier run's files, which may go
   */
  public static Set<String> replaceable(
      RunFolder folder,
      ScenarioSource source,
      List<String> results,
      Supplier<Optional<List<String>>> formatOneFiles) {
    Set<String> earlier = earlier(folder, formatOneFiles);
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
      RunFolder folder,
      ScenarioSource source,
      List<String> results,
      Supplier<Optional<List<String>>> formatOneFiles) {
    Set<String> earlier = replaceable(folder, source, results, formatOneFiles);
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

  private static Set<String> earlier(
      RunFolder folder, Supplier<Optional<List<String>>> formatOneFiles) {
    RunInfo info = info(folder).orElse(null);
    if (info == null) {
      return Set.of();
    }
    if (info.format() == 1) {
      return Set.copyOf(ownInFormatOne(folder, formatOneFiles.get().orElse(FORMAT_ONE)));
    }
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

  /** Where the user keeps other files, the input files may be the originals and not copies. */
  private static List<String> ownInFormatOne(RunFolder folder, List<String> written) {
    boolean shared =
        DurableFiles.names(folder.path()).stream()
            .anyMatch(
                name ->
                    !written.contains(name)
                        && !name.startsWith(".")
                        && !List.of(RunFolder.LOCK, RunFolder.CHECKPOINTS).contains(name));
    return written.stream().filter(name -> !shared || FORMAT_ONE.contains(name)).toList();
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
