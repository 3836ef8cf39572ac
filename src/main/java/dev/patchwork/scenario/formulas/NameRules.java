package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.FormulaParser;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.PopulationModel;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The rules for what users may call things. */
public final class NameRules {
  /** The columns that stand beside the species in some table. */
  private static final List<String> BESIDE_SPECIES =
      List.of("replicate", "time", "patch", "row", "column", "kind", "name", "neighbour");

  /** The further columns that stand beside the swept parameters. */
  private static final List<String> BESIDE_SWEPT =
      List.of(
          "runs",
          "outcome",
          "count",
          "probability",
          "low",
          "high",
          "mean_time",
          "mutant",
          "resident",
          "theory");

  private static final List<String> TRAITS = Lottery.TRAIT_COLUMNS;

  private final Set<String> taken = new HashSet<>();

  /** Distinct species, from the values that name them. */
  public static List<String> species(List<ConfigNode> nodes) {
    Set<String> names = new LinkedHashSet<>();
    for (ConfigNode node : nodes) {
      String name = node.required().text("X");
      checkColumn(name, node);
      if (!names.add(name)) {
        node.reject("'" + name + "' is listed twice");
      }
    }
    return List.copyOf(names);
  }

  public static void checkColumn(String name, ConfigNode at) {
    checkSpelling(name, at);
    if (BESIDE_SPECIES.contains(name)) {
      at.reject(collides(name));
    }
  }

  static String ifFamily(String name, Collection<String> known) {
    return known.stream().filter(other -> other.startsWith(name + "_")).limit(2).count() == 2
        ? "; a family needs its subscript, as in " + name + "[i]"
        : "";
  }

  public static void checkSpelling(String name, ConfigNode at) {
    if (!FormulaParser.isName(name)) {
      at.reject(
          "'"
              + name
              + "' is not a valid name: use letters, digits and _, starting with a letter"
              + (name.contains("[") ? "; a subscript needs a block indices" : ""));
    }
  }

  public static void checkSwept(
      String name, ConfigNode at, PopulationModel population, Set<String> observables) {
    List<String> columns = new ArrayList<>(population.species());
    columns.addAll(observables);
    population.derived().forEach(quantity -> columns.add(quantity.name()));
    boolean statistic =
        columns.stream().anyMatch(c -> name.equals(c + "_mean") || name.equals(c + "_sd"));

    if (statistic
        || (population instanceof Lottery && TRAITS.contains(name))
        || BESIDE_SPECIES.contains(name)
        || BESIDE_SWEPT.contains(name)) {
      at.reject(collides(name));
    }
  }

  private static String collides(String name) {
    return "the name '" + name + "' would collide with a column of the results; choose another";
  }

  /** Reserves the names that a list's items give themselves. */
  public NameRules(List<ConfigNode> items) {
    for (ConfigNode item : items) {
      ConfigNode node = item.get("name");
      String name = node.text("");
      if (node.present() && (name.isBlank() || !name.equals(InputProblems.printable(name)))) {
        node.reject("must be one line of text");
      } else if (node.present() && !taken.add(name)) {
        node.reject("the name '" + name + "' is used twice");
      }
    }
  }

  /** An item's own name, or else the fallback, numbered if it is taken. */
  public String of(ConfigNode item, String fallback) {
    if (item.get("name").present()) {
      return item.get("name").text(fallback);
    }
    String name = InputProblems.printable(fallback);
    for (int number = 2; !taken.add(name); number++) {
      name = InputProblems.printable(fallback) + " (" + number + ")";
    }
    return name;
  }
}
