package dev.patchwork.scenario.input;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.InputException;
import dev.patchwork.scenario.input.HoconIncludes.Position;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Reads a scenario's text, includes and overrides into one tree of nodes. */
public final class HoconReader {
  /** The blocks whose keys keep the order in which they were written. */
  static final List<String> ORDERED =
      List.of("parameters", "sweep", "formulas", "observables", "draws", "series");

  private final InputProblems problems;
  private final HoconIncludes documents;
  private final Map<String, Set<String>> order = new HashMap<>();
  private final Set<String> written = new HashSet<>();
  private final Set<String> overridden = new HashSet<>();
  private ConfigObject unresolved = ConfigFactory.empty().root();
  private int nodes;

  public HoconReader(InputProblems problems) {
    this.problems = problems;
    documents = new HoconIncludes(problems);
  }

  /** The tree of a text, under overrides of the form KEY=VALUE. */
  public ConfigNode read(String label, String text, InputFolder folder, List<String> overrides) {
    try {
      HoconDocument document = new HoconDocument(label, text, folder, false);
      ConfigObject merged = documents.parse(document);
      noteOrder(merged);
      written.addAll(order.getOrDefault("parameters", Set.of()));
      for (String override : overrides) {
        ConfigObject layer = override(override, folder);
        noteOrder(layer);
        for (String block : ORDERED) {
          resolvedBlock(layer, block).keySet().forEach(key -> overridden.add(block + "." + key));
        }
        merged = layer.withFallback(merged);
      }
      if (documents.substitutes()
          && !(SubstitutionSize.of(merged) <= 2.0 * InputLimits.SCENARIO_BYTES)) {
        throw grown(label);
      }
      unresolved = merged;
      overridden.forEach(this::refuseIfOutOfReach);
      merged = merged.toConfig().resolve(ConfigResolveOptions.noSystem()).root();
      documents.warnOfEmptySubstitutions(merged);
      noteOrder(merged);
      return ConfigNode.ofBlock("", document.origin(0, problems), entries("", merged, 0));
    } catch (ConfigException e) {
      throw documents.explain(e);
    } catch (StackOverflowError e) {
      throw problems.fatal(label + ": its substitutions or includes are nested too deeply");
    }
  }

  /** Whether the scenario's files, rather than an override, define a parameter. */
  public boolean defines(String parameter) {
    return written.contains(parameter);
  }

  /** Likewise a family of parameters. */
  public boolean definesFamily(String family) {
    return written.stream().anyMatch(key -> key.replace(" ", "").startsWith(family + "["));
  }

  /** Whether an override sets a key of {@code parameters} or {@code sweep}, such as "sweep.b". */
  public boolean overrides(String path) {
    return overridden.contains(path);
  }

  /** The values of the tree just read into which substitutions copied any of these parameters. */
  public List<Substitution> copies(ConfigNode root, Set<String> parameters) {
    if (!documents.substitutes() || parameters.isEmpty()) {
      return List.of();
    }
    parameters.forEach(name -> refuseIfOutOfReach("parameters." + name));
    try {
      return new SubstitutionTracer(this::origin).trace(unresolved, root, parameters);
    } catch (ConfigException e) {
      throw documents.explain(e);
    }
  }

  /** Within {@code parameters = ${parameters} { … }}, HOCON looks only at earlier values. */
  private void refuseIfOutOfReach(String path) {
    ConfigValue block = unresolved.get("parameters");
    if (block != null
        && resolvedBlock(unresolved, "parameters").isEmpty()
        && block
            .render(ConfigRenderOptions.concise())
            .replace("${?", "${")
            .contains("${" + path + "}")) {
      throw problems.fatal(
          origin(block).where()
              + ": neither a sweep nor --set reaches ${"
              + path
              + "} inside parameters = ${…} { … }; write parameters { … }, since blocks merge");
    }
  }

  private ValueOrigin origin(ConfigValue value) {
    Position at = documents.position(value.origin());
    return at.document().origin(at.line(), problems);
  }

  private InputException grown(String where) {
    return problems.fatal(
        where
            + ": substitutions expand it past the limit of "
            + (InputLimits.SCENARIO_BYTES >> 19)
            + " MiB");
  }

  private ConfigObject override(String typed, InputFolder beside) {
    String label = "--set " + typed;
    // HOCON needs quotes round a key such as p[3], which a shell would strip.
    String setting =
        typed.replaceFirst("^([\\w-]+\\.)([\\p{L}\\d_]+\\[[^\\[\\]\"=]*])(?=[.=\\s])", "$1\"$2\"");
    // Likewise round a workbook with its sheet, where # would start a comment.
    setting = setting.replaceFirst("(?i)^([^=]*=\\s*)([^\"\\[{]*\\.xls[xm]#[^\"]*)$", "$1\"$2\"");
    int equals = setting.indexOf('=');
    String value = setting.substring(equals + 1).strip();
    if (equals < 1 || value.isEmpty()) {
      throw problems.fatal(label + ": write KEY=VALUE, as in --set run.until=50");
    }
    InputFolder folder = beside;
    if (beside instanceof InputFolder.OnDisk disk) {
      Path own = disk.directories().get(0);
      folder = new InputFolder.OnDisk(List.of(own.getFileSystem().getPath(""), own));
    }
    try {
      return documents.parse(new HoconDocument(label, setting, folder, true));
    } catch (ConfigException.Parse e) {
      if ("[{\"".indexOf(value.charAt(0)) >= 0) {
        throw e;
      }
      // A shell strips the quotes from --set parameters.k="2 * b".
      String quoted = setting.substring(0, equals + 1) + ConfigUtil.quoteString(value);
      return documents.parse(new HoconDocument(label, quoted, folder, true));
    }
  }

  /** An override keeps the place of the key that it replaces. */
  private void noteOrder(ConfigObject root) {
    for (String name : ORDERED) {
      Map<String, ConfigValue> block = resolvedBlock(root, name);
      Map<String, int[]> places = new HashMap<>();
      for (Map.Entry<String, ConfigValue> entry : block.entrySet()) {
        Position at = documents.position(entry.getValue().origin());
        int column = at.document().column(at.line(), name, entry.getKey());
        // What a scenario includes comes before its own keys.
        int rank = at.index() == 0 ? Integer.MAX_VALUE : at.index();
        places.put(entry.getKey(), new int[] {rank, at.line(), column});
      }
      List<String> keys = new ArrayList<>(new TreeSet<>(block.keySet()));
      keys.sort((a, b) -> Arrays.compare(places.get(a), places.get(b)));
      order.computeIfAbsent(name, unused -> new LinkedHashSet<>()).addAll(keys);
    }
  }

  private static Map<String, ConfigValue> resolvedBlock(ConfigObject root, String name) {
    try {
      return root.get(name) instanceof ConfigObject block ? new HashMap<>(block) : Map.of();
    } catch (ConfigException.NotResolved e) {
      return Map.of();
    }
  }

  private ConfigNode node(String path, ConfigValue value, int depth) {
    ValueOrigin origin = origin(value);
    if (depth > InputLimits.NESTING) {
      throw problems.fatal(
          origin.where() + ": nested deeper than the limit of " + InputLimits.NESTING + " levels");
    }
    if (++nodes > InputLimits.SCENARIO_BYTES / 2) {
      throw grown(origin.where());
    }
    if (value instanceof ConfigObject block) {
      return ConfigNode.ofBlock(path, origin, entries(path, block, depth));
    }
    if (value instanceof ConfigList list) {
      List<ConfigNode> items = new ArrayList<>();
      for (ConfigValue item : list) {
        items.add(node(path + "[" + items.size() + "]", item, depth + 1));
      }
      return ConfigNode.ofList(path, origin, items);
    }
    // As a string, a number keeps the digits that were written.
    boolean isNull = value.valueType() == ConfigValueType.NULL;
    return ConfigNode.ofText(path, origin, isNull ? "null" : value.atKey("v").getString("v"));
  }

  private Map<String, ConfigNode> entries(String path, ConfigObject block, int depth) {
    Set<String> keys = new LinkedHashSet<>(order.getOrDefault(path, Set.of()));
    keys.addAll(new TreeSet<>(block.keySet()));
    Map<String, ConfigNode> entries = new LinkedHashMap<>();
    for (String key : keys) {
      ConfigValue child = block.get(key);
      if (child != null && child.valueType() != ConfigValueType.NULL) {
        entries.put(key, node(path.isEmpty() ? key : path + "." + key, child, depth + 1));
      }
    }
    return entries;
  }
}
