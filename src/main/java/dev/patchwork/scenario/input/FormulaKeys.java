package dev.patchwork.scenario.input;

import java.util.List;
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

  /** {@code key} is a path without places in lists, such as reactions.rate. */
  public static boolean holdsFormula(String key) {
    return FORMULA.matcher(key).matches();
  }

  /** The parts of a scenario whose formulas may read a patch or its links. */
  public static List<ConfigNode> readingPatches(ConfigNode root) {
    return Stream.of(OF_PATCHES, LISTS, SINGLE, List.of("lottery"))
        .flatMap(List::stream)
        .map(path -> at(root, path))
        .toList();
  }

  private static ConfigNode at(ConfigNode root, String path) {
    ConfigNode node = root;
    for (String key : path.split("\\.", -1)) {
      node = node.get(key);
    }
    return node;
  }
}
