package dev.patchwork.scenario.indices;

import dev.patchwork.files.InputLimits;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Refuses what would be written out past a limit, before any of it is. */
final class ExpansionBudget {
  private final Map<String, Double> entries = new HashMap<>();
  private double terms;
  private double combinations;

  /** For the combinations that {@code only} has to look at. */
  void test(ConfigNode at, double count) {
    combinations += count;
    require(at, combinations, InputLimits.INDEX_COMBINATIONS, "combinations of indices to test");
  }

  /** For so many entries of a top-level block, each with so many names and numbers. */
  void write(ConfigNode at, String block, double count, double size) {
    check(at, block, count);
    entries.merge(block, count, Double::sum);
    terms += count * size;
    require(at, terms, InputLimits.EXPANDED_TERMS, "names and numbers in formulas");
  }

  /** Whether there is room for so many more entries. */
  void check(ConfigNode at, String block, double count) {
    double limit =
        switch (block) {
          case "species", "types" -> InputLimits.SPECIES;
          case "reactions" -> InputLimits.REACTIONS;
          case "interventions", "outcomes" -> InputLimits.INTERVENTIONS;
          default -> InputLimits.PARAMETERS;
        };
    require(at, entries.getOrDefault(block, 0.0) + count, limit, "entries in " + block);
  }

  private static void require(ConfigNode at, double size, double limit, String what) {
    if (size > limit) {
      throw at.fatal(
          String.format(
              Locale.ROOT, "expands to %,.0f %s, more than the limit of %,.0f", size, what, limit));
    }
  }
}
