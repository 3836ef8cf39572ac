package dev.patchwork.scenario.indices;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The names that a scenario defines, one by one and in families. */
final class Declarations {
  private static final int DEEPEST_PARAMETER = 100;

  /** Where each name is defined, and the family that it belongs to, if any. */
  private final Map<String, ConfigNode> places = new HashMap<>();

  private final Map<String, String> familyOf = new HashMap<>();
  private final Map<String, List<String>> members = new LinkedHashMap<>();

  /** The index that each subscript of a family was declared with. */
  private final Map<String, List<Optional<Index>>> indices = new HashMap<>();

  /**
   * The parameters as far as they are written out, and those whose values have shaped the model.
   */
  final Map<String, ConfigNode> parameters = new HashMap<>();

  private final Map<String, Double> fixed = new LinkedHashMap<>();
  private int depth;

  /** {@code family} is empty for a name that the user has written in full. */
  void add(String name, String family, ConfigNode at) {
    ConfigNode other = places.putIfAbsent(name, at);
    String otherFamily = familyOf.getOrDefault(name, "");
    if (other == null && !family.isEmpty()) {
      familyOf.put(name, family);
      members.computeIfAbsent(family, unused -> new ArrayList<>()).add(name);
    } else if (other != null && !otherFamily.equals(family)) {
      String owner = family.isEmpty() ? otherFamily : family;
      String subscripts = name.substring(owner.length() + 1).replace("_", ", ");
      (family.isEmpty() ? at : other)
          .reject(
              "the name "
                  + name
                  + " is also that of a member of "
                  + owner
                  + "[...]; choose another, or write \""
                  + owner
                  + "["
                  + subscripts
                  + "]\" if you mean that member");
    }
  }

  void setIndices(String family, List<Optional<Index>> bySubscript) {
    indices.putIfAbsent(family, bySubscript);
  }

  Optional<Index> index(String family, int subscript) {
    List<Optional<Index>> known = indices.getOrDefault(family, List.of());
    return subscript < known.size() ? known.get(subscript) : Optional.empty();
  }

  boolean has(String name) {
    return places.containsKey(name);
  }

  Optional<ConfigNode> place(String name) {
    return Optional.ofNullable(places.get(name));
  }

  /** The family that a name belongs to, or else the empty text. */
  String familyOf(String name) {
    return familyOf.getOrDefault(name, "");
  }

  /** The member's name, having checked that there is one. */
  String existing(String family, String name) throws SyntaxException {
    if (family.equals(familyOf.get(name))) {
      return name;
    }
    List<String> all = members.get(family);
    if (all == null) {
      throw new SyntaxException(
          has(family)
              ? family + " has no subscripts; define it as \"" + family + "[i]\" to give it some"
              : NameSuggestions.unknown("family", family, members.keySet()));
    }
    throw new SyntaxException(
        "there is no "
            + name
            + ", as "
            + family
            + " runs from "
            + all.get(0)
            + " to "
            + all.get(all.size() - 1)
            + "; an entry can skip values with only, a sum with if, and a key can give the edge its own formula");
  }

  /** A parameter's value, which must then be the same throughout the run. */
  double parameter(String name) throws SyntaxException {
    Double known = fixed.get(name);
    if (known != null) {
      return known;
    }
    ConfigNode node = parameters.get(name);
    if (node == null || depth > DEEPEST_PARAMETER) {
      throw new SyntaxException(
          "subscripts, ranges and only are worked out once, from indices and fixed parameters, and cannot use '"
              + name
              + "'");
    }
    double value = value(node.text("1"));
    fixed.put(name, value);
    return value;
  }

  /** The value of a formula in such parameters. */
  double value(String text) throws SyntaxException {
    List<String> used = new ArrayList<>();
    Expression formula =
        FormulaParser.parse(
            text,
            other -> {
              used.add(other);
              return new Expression.Slot(used.size() - 1);
            });
    double[] values = new double[used.size()];
    depth++;
    try {
      for (int i = 0; i < values.length; i++) {
        values[i] = parameter(used.get(i));
      }
    } finally {
      depth--;
    }
    return formula.evaluate(values, 0, values);
  }

  /** The parameters that {@link #parameter} has given. */
  Set<String> fixedParameters() {
    return fixed.keySet();
  }
}
