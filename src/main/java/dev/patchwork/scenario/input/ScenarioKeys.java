package dev.patchwork.scenario.input;

import dev.patchwork.files.NameSuggestions;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Every key that a scenario can have. Its reader gives it a meaning; all that treats keys alike
 * asks here.
 */
public final class ScenarioKeys {
  /** A star is any name of the user's. An entry of a list has the list's path. */
  private static final String TABLE =
      """
      ''                    | description:label time-unit indices parameters formulas observables
      ''                    | draws series environment species reactions lottery sbml space
      ''                    | movement:formula initial patches interventions transfers outcomes
      ''                    | invasion sweep design run output engine
      indices.*             | from:amount to:amount
      parameters            | *:formula
      draws                 | *:formula
      formulas              | *:formula
      observables           | *:formula
      initial               | *:formula
      movement              | *:formula
      series.*              | file column columns missing between repeat:amount start dates gaps
      series.*.columns      | time date year month day value
      environment           | species initial reactions
      environment.initial   | *:formula
      environment.reactions | name equation:formula rate:formula propensity:formula
      reactions             | name:label equation:formula rate:formula propensity:formula only
      lottery               | territories:formula propagules juvenile-mortality types mutation
      lottery.types         | name b:formula c:formula d:formula only
      lottery.mutation      | b c d
      lottery.mutation.*    | rate:formula step:formula
      space                 | lattice size:amount boundary edges directed table columns edge-columns
      space                 | incomplete weight:formula within:amount matrix matrix-holds
      space                 | matrix-names raster layers diagonals missing generate
      space.generate        | kind size degree seed rewire
      patches               | where:formula initial parameters only
      patches.*             | *:formula
      interventions         | name:label at:instant-formula every:amount-formula when:formula
      interventions         | where:formula set keep only
      interventions.*       | *:formula
      transfers             | file columns missing start dates
      outcomes              | name:label when:formula only
      invasion              | types burn-in:instant replace where:formula
      sweep.*               | from to steps scale
      run                   | start until:instant every:amount at:instant rare
      run                   | relative-precision:amount part method algorithm window:amount
      run                   | tolerance:amount replicates precision:amount seed max-count:amount
      run.rare              | outcome progress:formula clones prune
      output                | patches-every:amount events checkpoint-every:amount
      engine                | threads patches-per-actor lanes
      """;

  /** What a key's value may be, where more than its reader cares. */
  public enum Holds {
    /** It may read parameters, and so follows a sweep. */
    FORMULA,
    /** A time, for which a date may stand. */
    INSTANT,
    /** A span of time or another number, for which no date may stand. */
    AMOUNT,
    /** Text that is only shown. */
    LABEL
  }

  /** By the block's path. */
  private static final Map<String, Map<String, Set<Holds>>> BLOCKS = parse();

  private ScenarioKeys() {}

  private static Map<String, Map<String, Set<Holds>>> parse() {
    Map<String, Map<String, Set<Holds>>> blocks = new LinkedHashMap<>();
    for (String row : TABLE.lines().toList()) {
      String[] words = row.replace("''", "").split("[ |]+", -1);
      Map<String, Set<Holds>> keys =
          blocks.computeIfAbsent(words[0], path -> new LinkedHashMap<>());
      for (String word : List.of(words).subList(1, words.length)) {
        String[] parts = word.split(":", -1);
        keys.put(
            parts[0],
            Stream.of(Holds.values())
                .filter(
                    kind ->
                        parts.length > 1 && parts[1].contains(kind.name().toLowerCase(Locale.ROOT)))
                .collect(Collectors.toSet()));
      }
    }
    return blocks;
  }

  /** A value's path without subscripts and places in lists, such as reactions.rate. */
  public static String keyOf(ConfigNode node) {
    return node.path().replaceAll("\\[[^\\]]*]", "");
  }

  /** For a key as {@link #keyOf} gives it. */
  public static boolean holds(String key, Holds kind) {
    int dot = key.lastIndexOf('.');
    Map<String, Set<Holds>> keys = keysOf(key.substring(0, Math.max(0, dot)));
    return keys.getOrDefault(key.substring(dot + 1), keys.getOrDefault("*", Set.of()))
        .contains(kind);
  }

  /** None if the table does not list the block. */
  private static Map<String, Set<Holds>> keysOf(String block) {
    return Stream.of(
            block, block.replaceFirst("\\.[^.]*$", ".*"), block.replaceFirst("\\.[^.]*\\.", ".*."))
        .filter(BLOCKS::containsKey)
        .findFirst()
        .map(BLOCKS::get)
        .orElse(Map.of());
  }

  public static void check(ConfigNode root) {
    check(root, root.get("indices").present());
  }

  private static void check(ConfigNode node, boolean indexed) {
    if (node.isList()) {
      node.items().forEach(item -> check(item, indexed));
    } else if (node.isBlock()) {
      Set<String> known = new LinkedHashSet<>(keysOf(keyOf(node)).keySet());
      // Nothing reads it without indices.
      boolean idleOnly = !indexed && known.remove("only");
      node.entries()
          .forEach(
              (key, value) -> {
                if (idleOnly && key.equals("only")) {
                  value.reject(
                      "chooses among the combinations of indices, and the scenario has none"
                          + (known.contains("where") ? "; choose patches with where" : ""));
                } else if (!known.isEmpty() && !known.contains(key) && !known.contains("*")) {
                  value.reject(unknown(key, known, keyOf(node)));
                } else if (!known.contains("*")) {
                  check(value, indexed);
                }
              });
    }
  }

  /** A key that is no slip may be a level too high or too low. */
  private static String unknown(String key, Set<String> known, String block) {
    List<String> homes =
        BLOCKS.keySet().stream()
            .filter(
                other ->
                    keysOf(other).containsKey(key)
                        && (isParent(block, other) || isParent(other, block)))
            .map(other -> other.isEmpty() ? "at the top level" : "in " + other.replace("*", "NAME"))
            .toList();
    return homes.isEmpty() || known.stream().anyMatch(other -> NameSuggestions.isNear(key, other))
        ? NameSuggestions.unknown("key", key, known)
        : "unknown key '" + key + "' here; it belongs " + String.join(" or ", homes);
  }

  private static boolean isParent(String block, String child) {
    return block.equals(child.substring(0, Math.max(0, child.lastIndexOf('.'))));
  }

  /** The top-level blocks that have a formula for each of the user's names. */
  public static List<String> formulaBlocks() {
    return BLOCKS.keySet().stream()
        .filter(block -> !block.contains(".") && keysOf(block).containsKey("*"))
        .toList();
  }

  /** The top-level lists, whose entries indices may repeat. */
  public static List<String> lists() {
    return BLOCKS.keySet().stream()
        .filter(block -> !block.contains(".") && keysOf(block).containsKey("only"))
        .toList();
  }

  /** The paths of the formulas that stand alone. */
  public static List<String> singleFormulas() {
    return Stream.of("space", "invasion", "run.rare", "lottery")
        .flatMap(block -> keysOf(block).keySet().stream().map(key -> block + "." + key))
        .filter(key -> holds(key, Holds.FORMULA))
        .toList();
  }

  /**
   * The parts of a scenario whose formulas may read a patch or its links. Parameters and draws are
   * the same for all.
   */
  public static List<ConfigNode> readingPatches(ConfigNode root) {
    return Stream.of(formulaBlocks(), lists(), singleFormulas(), List.of("lottery"))
        .flatMap(List::stream)
        .filter(path -> !path.equals("parameters") && !path.equals("draws"))
        .flatMap(path -> at(root, path).stream())
        .toList();
  }

  /** Empty where a key on the way is no block, as in run.rare = true. */
  private static Optional<ConfigNode> at(ConfigNode root, String path) {
    Optional<ConfigNode> node = Optional.of(root);
    for (String key : path.split("\\.", -1)) {
      node = node.filter(ConfigNode::isBlock).map(block -> block.get(key));
    }
    return node;
  }
}
