package dev.patchwork.scenario.input;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The keys of a scenario that hold formulas, for all that treats formulas alike: indices, sweeps
 * over copies, and the landscape's names.
 */
public final class FormulaKeys {
  /** Blocks with a formula for each name, computed once for all patches. */
  private static final List<String> COMMON = List.of("parameters", "draws");

  /** Blocks with a formula for each name, which may read a patch. */
  private static final List<String> OF_PATCHES =
      List.of("formulas", "observables", "initial", "movement");

  public static final List<String> BLOCKS =
      Stream.concat(COMMON.stream(), OF_PATCHES.stream()).toList();

  /** Lists of entries, which hold formulas. */
  public static final List<String> LISTS =
      List.of("reactions", "patches", "interventions", "outcomes");

  /** The paths of formulas that stand alone. */
  public static final List<String> SINGLE =
      List.of("space.weight", "invasion.where", "run.rare.progress", "lottery.territories");

  private static final Pattern FORMULA =
      Pattern.compile(
          """
    (%s|environment\\.initial)\\.[^.]+ | movement | %s
    | (environment\\.)?reactions\\.(equation|rate|propensity)
    | interventions\\.(at|every)
    | (patches|interventions|outcomes)\\.(where|when|(initial|parameters|set|keep)\\.[^.]+)
    | lottery\\.(types\\.[bcd]|mutation\\.[bcd]\\.(rate|step))
    """
              .formatted(String.join("|", BLOCKS), String.join("|", SINGLE).replace(".", "\\.")),
          Pattern.COMMENTS);

  private FormulaKeys() {}

  /** A value's path without subscripts and places in lists, such as reactions.rate. */
  public static String keyOf(ConfigNode node) {
    return node.path().replaceAll("\\[[^\\]]*]", "");
  }

  /** For a key as {@link #keyOf} gives it. */
  public static boolean holdsFormula(String key) {
    return FORMULA.matcher(key).matches();
  }

  /** The parts of a scenario whose formulas may read a patch or its links. */
  public static List<ConfigNode> readingPatches(ConfigNode root) {
    return Stream.of(OF_PATCHES, LISTS, SINGLE, List.of("lottery"))
        .flatMap(List::stream)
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
