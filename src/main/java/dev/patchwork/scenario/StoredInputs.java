package dev.patchwork.scenario;

import dev.patchwork.model.ScenarioSource;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconWriter;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The input files that a scenario names, kept under fixed names for its {@link ScenarioSource}. */
final class StoredInputs {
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
    files.put("design.csv", design.file().bytes());
    designed = List.copyOf(design.columns().keySet());
    ConfigNode sweep = stored.get("sweep");
    for (String name : designed) {
      sweep = sweep.without(name);
    }
    stored = stored.with("sweep", sweep).with("design", "design.csv");
  }

  /** The swept parameters that come from a design. */
  List<String> designed() {
    return designed;
  }

  InputFile sbml(ConfigNode node) {
    InputFile file = keep(node, "model.xml", InputLimits.SBML_BYTES);
    stored = stored.with("sbml", "model.xml");
    return file;
  }

  /** The file that a key of the {@code space} block names. */
  InputFile ofSpace(ConfigNode space, String key) {
    String name = key + (key.equals("raster") ? ".asc" : ".csv");
    InputFile file = keep(space.get(key), name, InputLimits.CSV_BYTES);
    stored = stored.with("space", stored.get("space").with(key, name));
    return file;
  }

  /** The file that {@code transfers} names, itself or in its key file. */
  InputFile transfers(ConfigNode node) {
    ConfigNode own = stored.get("transfers");
    stored =
        node.isBlock()
            ? stored.with("transfers", own.with("file", "transfers.csv"))
            : stored.with("transfers", "transfers.csv");
    return keep(node.isBlock() ? node.get("file") : node, "transfers.csv", InputLimits.CSV_BYTES);
  }

  /** The tables of patches, in their order. */
  void tables(ConfigNode key, List<InputFile> tables) {
    List<ConfigNode> names = new ArrayList<>();
    for (InputFile table : tables) {
      String name = names.isEmpty() ? "table.csv" : "table-" + (names.size() + 1) + ".csv";
      files.put(name, table.bytes());
      names.add(ConfigNode.ofText(key.path(), key.origin(), name));
    }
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
    String name =
        block
            + "-"
            + (1
                + keys.entries().keySet().stream()
                    .filter(other -> other.compareTo(key) < 0 && keys.get(other).isBlock())
                    .count())
            + ".csv";
    InputFile kept = keep(file, name, InputLimits.SCENARIO_BYTES);
    stored = stored.with(block, keys.with(key, keys.get(key).with("file", name)));
    return kept;
  }

  /** The file of a series. Those that share one keep one copy, numbered by the first of them. */
  InputFile series(String key, ConfigNode file) {
    InputFile read = file.file(InputLimits.SERIES_BYTES);
    List<String> kept = files.keySet().stream().filter(name -> name.startsWith("series-")).toList();
    String name =
        kept.stream()
            .filter(other -> Arrays.equals(files.get(other), read.bytes()))
            .findFirst()
            .orElse("series-" + (kept.size() + 1) + ".csv");
    files.put(name, read.bytes());
    ConfigNode all = stored.get("series");
    stored = stored.with("series", all.with(key, all.get(key).with("file", name)));
    return read;
  }

  private InputFile keep(ConfigNode node, String name, int limit) {
    InputFile file = node.file(limit);
    files.put(name, file.bytes());
    return file;
  }

  ScenarioSource source() {
    return new ScenarioSource(
        HoconWriter.text(stored), Collections.unmodifiableMap(files), accepted);
  }
}
