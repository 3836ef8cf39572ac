package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Parameter;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.NameSuggestions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The names that a scenario defines, and which of them each kind of formula may use. */
final class NameScope {
  /** What a formula may use besides parameters. */
  enum Sees {
    PARAMETERS,
    COUNTS,
    PLACE,
    EVERYTHING
  }

  private final Map<String, Expression> species = new LinkedHashMap<>();
  private final Map<String, Expression> parameters = new LinkedHashMap<>();
  private final Map<String, Expression> derived = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>();

  NameScope(List<String> speciesNames, List<String> parameterNames) {
    speciesNames.forEach(name -> species.put(name, new Slot(species.size())));
    parameterNames.forEach(name -> parameters.put(name, new Parameter(parameters.size())));
  }

  /** Makes a name stand for a formula. */
  void derive(String name, Expression formula) {
    derived.put(name, formula);
  }

  Map<String, Expression> species() {
    return species;
  }

  Map<String, Expression> parameters() {
    return parameters;
  }

  boolean isUsed(String name) {
    return used.contains(name);
  }

  Optional<Expression> species(String name, ConfigNode at) {
    return find("species", species, name, at);
  }

  Optional<Expression> parameter(String name, ConfigNode at) {
    return find("parameter", parameters, name, at);
  }

  Optional<Expression> speciesOrParameter(String name, ConfigNode at) {
    return find("species or parameter", assignable(), name, at);
  }

  Map<String, Expression> assignable() {
    Map<String, Expression> both = new LinkedHashMap<>(species);
    both.putAll(parameters);
    return both;
  }

  private Optional<Expression> find(
      String kind, Map<String, Expression> known, String name, ConfigNode at) {
    if (derived.containsKey(name)) {
      at.reject("'" + name + "' is computed by an assignment rule and cannot be changed");
    } else if (!known.containsKey(name)) {
      at.reject(NameSuggestions.unknown(kind, name, known.keySet()));
    }
    return Optional.ofNullable(known.get(name));
  }

  /** A formula, or the stand-in 1 when it is missing or wrong. */
  Expression formula(ConfigNode node, Sees sees) {
    String text = node.required().text("1");
    try {
      return FormulaParser.parse(text, name -> resolve(name, sees, node));
    } catch (SyntaxException e) {
      node.reject(e.reason() + " in \"" + text + "\"");
      return Constant.ONE;
    }
  }

  Expression formula(ConfigNode node, Sees sees, Expression fallback) {
    return node.present() ? formula(node, sees) : fallback;
  }

  private Expression resolve(String name, Sees sees, ConfigNode at) {
    used.add(name);
    Expression meaning =
        species.getOrDefault(name, parameters.getOrDefault(name, derived.get(name)));
    if (meaning == null) {
      return builtIn(name, sees, at);
    }
    boolean counts = sees == Sees.COUNTS || sees == Sees.EVERYTHING;
    if (!counts && meaning.anyLeaf(leaf -> leaf instanceof Slot)) {
      at.reject("cannot depend on the count '" + name + "'");
      return Constant.ONE;
    }
    return meaning;
  }

  private Expression builtIn(String name, Sees sees, ConfigNode at) {
    List<String> known = new ArrayList<>(assignable().keySet());
    for (Place place : Place.values()) {
      boolean visible = sees == Sees.EVERYTHING || (sees == Sees.PLACE && place != Place.TIME);
      if (name.equals(name(place))) {
        if (!visible) {
          at.reject(notHere(place));
        }
        return visible ? place : Constant.ONE;
      }
      if (visible) {
        known.add(name(place));
      }
    }
    String unknown = NameSuggestions.unknown("name", name, known);
    boolean meansTime = name.equals("t") && sees == Sees.COUNTS;
    at.reject(meansTime ? unknown + " (it " + notHere(Place.TIME) + ")" : unknown);
    return Constant.ONE;
  }

  static String name(Place place) {
    return place.name().toLowerCase(Locale.ROOT);
  }

  private static String notHere(Place place) {
    return place == Place.TIME
        ? "cannot depend on time; change a parameter at set times with interventions instead"
        : "cannot use '"
            + name(place)
            + "'; give a parameter its value by place in patches instead";
  }

  /** A number, which may be written as arithmetic such as "1 / 3". */
  static double number(ConfigNode node, double fallback) {
    if (!node.present()) {
      return fallback;
    }
    String text = node.text("1");
    try {
      double value = FormulaParser.parse(text, name -> new Slot(0)).evaluate(leaf -> Double.NaN);
      if (Double.isFinite(value)) {
        return value + 0.0;
      }
      node.reject("must be a number, not " + text);
    } catch (SyntaxException e) {
      node.reject("must be a number, not " + text + ": " + e.reason());
    }
    return fallback;
  }
}
