package dev.patchwork.scenario;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconWriter;
import dev.patchwork.scenario.readers.DesignTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The input files that a scenario names, kept under fixed names for its {@link ScenarioSource}. */
public final class StoredInputs {
  private final Map<String, byte[]> files = new TreeMap<>();
  private final boolean accepted;
  private ConfigNode stored;
  private List<String> designed = List.of();

  StoredInputs(ConfigNode root, boolean accepted) {
    this.accepted = accepted;
    stored = root.without("engine");
  }

  /** Keeps the design's file in place of the axes that it has given. */
  void design(DesignTable design) {
    designed = List.copyOf(design.columns().keySet());
    for (String name : designed) {
      stored = stored.with("sweep", stored.get("sweep").without(name));
    }
    keep(design.file(), "design", ".csv", "design");
  }

  /** The swept parameters that come from a design. */
  List<String> designed() {
    return designed;
  }

  InputFile sbml(ConfigNode node) {
    return keep(node.file(InputLimits.SBML_BYTES), "model", ".xml", "sbml");
  }

  /** The file that a key of the {@code space} block names. */
  public InputFile ofSpace(ConfigNode space, String key) {
    return keep(
        space.get(key).file(InputLimits.CSV_BYTES),
        key,
        key.equals("raster") ? ".asc" : ".csv",
        "space",
        key);
  }

  public InputFile layer(String name, ConfigNode file) {
    long before =
        stored.get("space").get("layers").entries().keySet().stream()
            .filter(other -> other.compareTo(name) < 0)
            .count();
    return keep(
        file.file(InputLimits.CSV_BYTES), "layer-" + (1 + before), ".asc", "space", "layers", name);
  }

  /** The file that {@code transfers} names, itself or in its key file. */
  public InputFile transfers(ConfigNode node) {
    return node.isBlock()
        ? keep(
            node.get("file").file(InputLimits.CSV_BYTES), "transfers", ".csv", "transfers", "file")
        : keep(node.file(InputLimits.CSV_BYTES), "transfers", ".csv", "transfers");
  }

  /** The tables of patches, in their order. */
  public void tables(ConfigNode key, List<InputFile> tables) {
    List<ConfigNode> names = new ArrayList<>();
    tables.forEach(
        table ->
            names.add(
                key.withText(
                    copy(
                        table,
                        names.isEmpty() ? "table" : "table-" + (names.size() + 1),
                        ".csv"))));
    stored =
        stored.with(
            "space",
            stored
                .get("space")
                .with(
                    "table",
                    names.size() == 1
                        ? names.get(0)
                        : ConfigNode.ofList(key.path(), key.origin(), names)));
  }

  /** The file with the values of a key that has indices. */
  InputFile values(String block, String key, ConfigNode file) {
    ConfigNode keys = stored.get(block);
    long before =
        keys.entries().keySet().stream()
            .filter(other -> other.compareTo(key) < 0 && keys.get(other).isBlock())
            .count();
    return keep(
        file.file(InputLimits.SCENARIO_BYTES),
        block + "-" + (1 + before),
        ".csv",
        block,
        key,
        "file");
  }

  /** The file of a series. Those that share one keep one copy, numbered by the first of them. */
  public InputFile series(String key, ConfigNode file) {
    InputFile read = file.file(InputLimits.SERIES_BYTES);
    List<String> kept = files.keySet().stream().filter(name -> name.startsWith("series-")).toList();
    String stem =
        kept.stream()
            .filter(other -> Arrays.equals(files.get(other), read.bytes()))
            .map(other -> other.substring(0, other.indexOf('.')))
            .findFirst()
            .orElse("series-" + (kept.size() + 1));
    return keep(read, stem, ".csv", "series", key, "file");
  }

  /** {@code path} leads to the key that is to name the copy. */
  private InputFile keep(InputFile file, String stem, String ending, String... path) {
    stored = with(stored, List.of(path), copy(file, stem, ending));
    return file;
  }

  private String copy(InputFile file, String stem, String ending) {
    String name = stem + file.ending(ending);
    files.put(name, file.bytes());
    return file.sheet().isEmpty() ? name : name + "#" + file.sheet();
  }

  private static ConfigNode with(ConfigNode block, List<String> path, String value) {
    String key = path.get(0);
    return path.size() == 1
        ? block.with(key, value)
        : block.with(key, with(block.get(key), path.subList(1, path.size()), value));
  }

  ScenarioSource source() {
    return new ScenarioSource(
        HoconWriter.text(stored), Collections.unmodifiableMap(files), accepted);
  }
}
