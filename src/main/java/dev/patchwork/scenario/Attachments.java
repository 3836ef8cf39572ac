package dev.patchwork.scenario;

import dev.patchwork.model.Source;
import dev.patchwork.scenario.input.HoconWriter;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.Limits;
import dev.patchwork.scenario.input.Node;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** The input files that a scenario names, kept under fixed names for its {@link Source}. */
final class Attachments {
  private final Map<String, byte[]> files = new TreeMap<>();
  private final boolean formatOne;
  private Node stored;

  Attachments(Node root, boolean formatOne) {
    this.formatOne = formatOne;
    stored = root.without("engine");
  }

  /** See {@link Source#formatOne}. */
  boolean formatOne() {
    return formatOne;
  }

  InputFile sbml(Node node) {
    InputFile file = keep(node, "model.xml", Limits.SBML_BYTES);
    stored = stored.with("sbml", "model.xml");
    return file;
  }

  /** The CSV that a key of the {@code space} block names. */
  InputFile csv(Node space, String key) {
    InputFile file = keep(space.get(key), key + ".csv", Limits.CSV_BYTES);
    stored = stored.with("space", stored.get("space").with(key, key + ".csv"));
    return file;
  }

  private InputFile keep(Node node, String name, int limit) {
    InputFile file = node.file(limit);
    files.put(name, file.bytes());
    return file;
  }

  Source source() {
    return new Source(HoconWriter.text(stored), Collections.unmodifiableMap(files), formatOne);
  }
}
