package dev.patchwork.scenario.space;

import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.ScenarioKeys;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The keys of the {@code space} block, checked against its kind.
 *
 * @param words all that stand in the scenario's formulas
 */
public record SpaceKeys(ConfigNode block, String kind, Set<String> words, ConfigNode runSeed) {
  /** The kind of space that {@code generate} makes. */
  static final String GENERATED = "generated";

  static final String HABITAT = "habitat";
  public static final String OUTFLOW = "outflow";
  private static final List<String> KINDS =
      List.of("square", "hexagonal", "complete", "graph", "points", "raster");
  private static final List<String> NOT_PARAMETERS =
      List.of("patch", "row", "column", "layer", "x", "y", "longitude", "latitude");
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\d_₀-₉]*");

  /** The kinds that a key applies to, if not to all. */
  private static final Map<String, String> APPLIES =
      new TreeMap<>(
          Map.of(
              "size",
              "square hexagonal complete",
              "edges",
              "graph",
              "directed",
              "graph",
              "edge-columns",
              "graph",
              "matrix",
              "graph",
              "matrix-holds",
              "graph",
              "matrix-names",
              "graph",
              "raster",
              "raster",
              "diagonals",
              "square raster",
              "within",
              "points graph"));

  public static SpaceKeys of(ConfigNode root) {
    ConfigNode block = root.get("space");
    String usual =
        block.get("edges").present() || block.get("matrix").present()
            ? "graph"
            : block.get("raster").present()
                ? "raster"
                : block.get("table").present()
                        && !block.get("size").present()
                        && (block.get("within").present() || block.get("weight").present())
                    ? "points"
                    : "square";
    boolean generate = block.get("generate").present();
    String chosen = block.get("lattice").choice(generate ? "graph" : usual, KINDS);
    String kind = generate && chosen.equals("graph") ? GENERATED : chosen;
    Map<String, String> applies = new TreeMap<>(APPLIES);
    applies.putAll(Map.of("layers", "raster", "generate", GENERATED));
    applies.forEach(
        (key, kinds) -> {
          if (block.get(key).present() && !kinds.contains(kind)) {
            block
                .get(key)
                .reject(
                    "does not apply "
                        + (kind.equals(GENERATED)
                            ? "beside space.generate"
                            : "to lattice = " + kind)
                        + "; remove it, or set it to null");
          }
        });
    boolean matrix = block.get("matrix").present();
    for (String key :
        !kind.equals("graph")
            ? List.<String>of()
            : matrix
                ? List.of("edges", "edge-columns", "directed")
                : List.of("matrix-holds", "matrix-names")) {
      if (block.get(key).present()) {
        block
            .get(key)
            .reject(
                matrix
                    ? "does not apply beside space.matrix, whose rows are the sources of its links"
                    : "needs space.matrix");
      }
    }
    return new SpaceKeys(block, kind, wordsIn(root, block), root.get("run").get("seed"));
  }

  /** The words of every formula that may read the landscape. */
  private static Set<String> wordsIn(ConfigNode root, ConfigNode block) {
    Set<String> words = new HashSet<>();
    for (ConfigNode part :
        block.present() ? ScenarioKeys.readingPatches(root) : List.<ConfigNode>of()) {
      part.mapTexts(
          text -> {
            if (!text.path().endsWith(".name")) {
              WORD.matcher(text.text("")).results().forEach(word -> words.add(word.group()));
            }
            return text;
          });
    }
    return words;
  }

  ConfigNode get(String key) {
    return block.get(key);
  }

  String boundary() {
    String boundary =
        get("boundary")
            .choice(
                kind.equals("raster") ? "reflecting" : "periodic",
                List.of("periodic", "reflecting", "absorbing"));
    if (boundary.equals("absorbing")
        && List.of("complete", "graph", "points", GENERATED).contains(kind)) {
      get("boundary")
          .reject(
              "lattice = " + kind + " has no edge to cross; add a reaction for those who are lost");
    }
    if (get("boundary").is("periodic") && kind.equals("points")) {
      get("boundary").reject("points lie in a plane or on the globe, which do not wrap round");
    }
    return boundary;
  }

  /** The parameters that the space's files define, with the keys that say so. */
  public Map<String, ConfigNode> parameters() {
    Map<String, ConfigNode> defined = new LinkedHashMap<>(get("columns").entries());
    defined.keySet().removeAll(NOT_PARAMETERS);
    if (kind.equals("raster")) {
      defined.put(HABITAT, get("raster"));
      get("layers")
          .entries()
          .forEach(
              (name, node) -> {
                if (defined.put(name, node) != null || NOT_PARAMETERS.contains(name)) {
                  throw node.fatal(
                      "'"
                          + name
                          + "' is already a name in this space; call the layer something else");
                }
              });
    }
    return defined;
  }
}
