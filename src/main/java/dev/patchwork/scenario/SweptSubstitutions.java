package dev.patchwork.scenario;

import dev.patchwork.files.Decimals;
import dev.patchwork.model.Definition;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconReader;
import dev.patchwork.scenario.input.ScenarioKeys;
import dev.patchwork.scenario.input.ScenarioKeys.Holds;
import dev.patchwork.scenario.input.Substitution;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Makes a sweep reach the places where {@code ${…}} has copied a swept parameter. A formula gets
 * the parameter's name. Any other setting has one value for the whole run, and is refused.
 */
final class SweptSubstitutions {

  /** Next to these a copy is part of a longer number or name, as in "1e-"${parameters.n}. */
  private static final Pattern JOINS_NEXT = Pattern.compile("([\\p{L}\\p{N}_.]|[\\d.][eE][-+])\\z");

  private static final Pattern JOINS_LAST = Pattern.compile("\\A[\\p{L}\\p{N}_.]");

  private final Map<String, Substitution> inFormulas = new LinkedHashMap<>();

  SweptSubstitutions(ConfigNode root, HoconReader hocon) {
    for (Substitution copy : hocon.copies(root, swept(root))) {
      String key = ScenarioKeys.keyOf(copy.at());
      String name = copy.parameters().get(0);
      if (key.startsWith("sweep.") || ScenarioKeys.holds(key, Holds.LABEL)) {
        String own = "sweep." + name.replaceAll("\\[.*", "");
        if (!(key + ".").startsWith(own + ".")) {
          copy.at().warn("copies '" + name + "' as it stands in parameters, not as it is swept");
        }
      } else if (!ScenarioKeys.holds(key, Holds.FORMULA)) {
        copy.at()
            .reject(
                "copies the swept parameter '%s', but has one value for all points of a sweep;"
                        .formatted(name)
                    + " write a number here, or make a run for each value with --set parameters."
                    + name
                    + "=VALUE");
      } else if (isJoined(copy)) {
        copy.at()
            .reject(
                "joins the swept parameter '%s' to other text, which a sweep cannot follow;"
                        .formatted(name)
                    + " use its name in a formula, as in \"2 * 10^-%s\"".formatted(name));
      } else {
        inFormulas.put(copy.at().path(), copy);
      }
    }
  }

  /** The parameters to which the sweep gives another value than they have. */
  private static Set<String> swept(ConfigNode root) {
    Set<String> swept = new LinkedHashSet<>();
    for (Map.Entry<String, ConfigNode> axis : root.get("sweep").entries().entrySet()) {
      double own = number(root.get("parameters").get(axis.getKey()));
      if (root.get("parameters").get(axis.getKey()).present()
          && !axis.getValue().items().stream().allMatch(value -> number(value) == own)) {
        swept.add(axis.getKey());
      }
    }
    return swept;
  }

  private static double number(ConfigNode node) {
    return node.isBlock() || node.isList() ? Double.NaN : Decimals.parse(node.text(""));
  }

  private static boolean isJoined(Substitution copy) {
    List<String> texts = copy.texts();
    for (int i = 1; i < texts.size(); i++) {
      if (JOINS_NEXT.matcher(texts.get(i - 1)).find()
          || JOINS_LAST.matcher(texts.get(i)).find()
          || (texts.get(i).isEmpty() && i < texts.size() - 1)) {
        return true;
      }
    }
    return false;
  }

  /** The tree with the parameters' names in its formulas. */
  ConfigNode named(ConfigNode root) {
    return inFormulas.isEmpty()
        ? root
        : root.mapTexts(
            node -> {
              Substitution copy = inFormulas.get(node.path());
              return copy == null
                  ? node
                  : ConfigNode.ofText(node.path(), copy.at().origin(), copy.withNames());
            });
  }

  /** A copy means the common value, which a name does not where the parameter varies in a run. */
  void checkConstant(Scenario scenario) {
    if (inFormulas.isEmpty()) {
      return;
    }
    PointModel pointModel = scenario.at(0);
    List<String> names = scenario.parameters().stream().map(Definition::name).toList();
    for (Substitution copy : inFormulas.values()) {
      for (String name : copy.parameters()) {
        if (pointModel.varies(names.indexOf(name))) {
          copy.at()
              .reject(
                  ("copies the swept parameter '%1$s', which also differs by patch or is set by an"
                          + " intervention; write %1$s for its current value, or define"
                          + " %1$s = %1$s_base, sweep %1$s_base and write that")
                      .formatted(name));
        }
      }
    }
  }
}
