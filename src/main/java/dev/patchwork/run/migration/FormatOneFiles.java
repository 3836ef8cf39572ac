package dev.patchwork.run.migration;

import dev.patchwork.model.InputException;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.scenario.input.ConfigNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** The files of a folder of format 1, whose run.json has neither their names nor checksums. */
final class FormatOneFiles {
  private FormatOneFiles() {}

  static RunInfo listed(RunFolder folder, RunInfo info) {
    Optional<ConfigNode> tree = tree(folder);
    List<String> inputs = tree.map(FormatOneFiles::inputs).orElse(List.of());
    Set<String> own = new TreeSet<>(results(tree));
    own.addAll(List.of(RunFolder.SCENARIO, RunFolder.INFO, RunFolder.TOTALS, RunFolder.REPORT));
    // Where the user keeps other files, the input files may be the originals and not copies.
    boolean shared =
        DurableFiles.names(folder.path()).stream()
            .filter(name -> !own.contains(name) && !inputs.contains(name) && !name.startsWith("."))
            .anyMatch(
                name ->
                    !List.of(RunFolder.LOCK, RunFolder.CHECKPOINTS, RunFolder.OUTLINE)
                        .contains(name));
    own.addAll(shared ? List.of() : inputs);
    return info.listing(
        Stream.concat(Stream.of(RunFolder.SCENARIO), inputs.stream())
            .filter(folder::has)
            .collect(
                Collectors.toMap(name -> name, name -> DurableFiles.checksum(folder.file(name)))),
        List.copyOf(own));
  }

  private static Optional<ConfigNode> tree(RunFolder folder) {
    try {
      return Optional.of(OlderScenario.tree(folder));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** In alphabetical order. */
  private static List<String> inputs(ConfigNode root) {
    return Stream.of(
            Map.entry("edges.csv", root.get("space").get("edges")),
            Map.entry("model.xml", root.get("sbml")),
            Map.entry("table.csv", root.get("space").get("table")))
        .filter(input -> input.getValue().present())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Without a scenario, all that the format has. */
  private static List<String> results(Optional<ConfigNode> tree) {
    Map<String, Predicate<ConfigNode>> written =
        Map.of(
            RunFolder.SUMMARY,
                root -> root.get("run").get("replicates").whole(1, Long.MAX_VALUE, 1) > 1,
            RunFolder.PATCHES, root -> !root.get("output").get("patches-every").is("never"),
            RunFolder.PATCH_NAMES, root -> root.get("space").get("edges").present(),
            RunFolder.OUTCOMES,
                root -> !root.get("outcomes").items().isEmpty() || root.get("invasion").present(),
            RunFolder.INVASION, root -> root.get("invasion").present(),
            RunFolder.TRAITS, root -> root.get("lottery").present(),
            RunFolder.EVENTS,
                root ->
                    root.get("output").get("events").items().stream()
                        .anyMatch(item -> !item.is("none")));
    return written.entrySet().stream()
        .filter(file -> tree.map(file.getValue()::test).orElse(true))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** An edit shows only in the checksum and the end time that the latest checkpoint has. */
  static Optional<String> edit(RunFolder folder, RunInfo info, DoubleSupplier end) {
    List<Integer> stored = new ArrayList<>();
    return OlderCheckpoints.in(folder, stored::add)
        .latestSound()
        .filter(
            latest -> {
              if (stored.stream().anyMatch(checksum -> checksum != checksum(folder, info))) {
                return true;
              }
              // An extension that was stopped early has a later end than its checkpoint.
              return info.status() == RunInfo.Status.COMPLETE
                  ? end.getAsDouble() != latest.until()
                  : end.getAsDouble() < latest.until();
            })
        .map(unused -> folder.file(RunFolder.SCENARIO) + " or an input file beside it has changed");
  }

  /** Of the scenario but for its end time, and of the input files. */
  private static int checksum(RunFolder folder, RunInfo info) {
    CRC32C crc = new CRC32C();
    try {
      String text = Files.readString(folder.file(RunFolder.SCENARIO), StandardCharsets.ISO_8859_1);
      crc.update(text.replaceAll("(?m)^ *until = .*\n", "").getBytes(StandardCharsets.ISO_8859_1));
      for (String name : new TreeSet<>(info.inputs().keySet())) {
        crc.update(
            name.equals(RunFolder.SCENARIO) ? new byte[0] : Files.readAllBytes(folder.file(name)));
      }
    } catch (IOException e) {
      throw DurableFiles.failure("read", folder.path(), e);
    }
    return (int) crc.getValue();
  }
}
