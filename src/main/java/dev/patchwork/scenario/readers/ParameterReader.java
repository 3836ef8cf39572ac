package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.Definition;
import dev.patchwork.scenario.formulas.NameRules;
import dev.patchwork.scenario.formulas.NameScope;
import dev.patchwork.scenario.formulas.RangeRequirement.Range;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Reads all that defines parameters: {@code parameters}, {@code draws} and the environment's start.
 */
public final class ParameterReader {
  private final ConfigNode root;
  private final Map<String, ConfigNode> environment;
  private final Map<String, ConfigNode> nodes;

  public ParameterReader(
      ConfigNode root, Map<String, ConfigNode> environment, Map<String, ConfigNode> fromFiles) {
    this.root = root;
    this.environment = environment;
    nodes = new LinkedHashMap<>(root.get("parameters").entries());
    root.get("draws")
        .entries()
        .forEach(
            (name, node) ->
                add(
                    name,
                    node,
                    "is both a parameter and in draws; remove one, or for one value set draws."
                        + name
                        + ". To draw an SBML parameter, define it through a draw of another name"));
    environment.forEach(
        (name, node) ->
            add(
                name,
                node,
                "is a species of the environment; its start is environment.initial." + name));
    // The file gives each patch its value, so the common one is a stand-in.
    fromFiles.forEach(
        (name, node) -> nodes.put(name, ConfigNode.ofText(node.path(), node.origin(), "1")));
    if (nodes.size() > InputLimits.PARAMETERS) {
      throw root.get("parameters").fatal("has more than the limit of " + InputLimits.PARAMETERS);
    }
  }

  private void add(String name, ConfigNode node, String clash) {
    ConfigNode other = nodes.put(name, node);
    if (other != null) {
      other.reject("'" + name + "' " + clash);
    }
  }

  /** Each parameter's definition as written. */
  public Map<String, ConfigNode> nodes() {
    return nodes;
  }

  public List<Definition> read(ReaderContext context, boolean hasRules) {
    NameScope scope = context.scope();
    List<Definition> parameters = new ArrayList<>();
    for (Map.Entry<String, Expression> parameter : scope.parameters().entrySet()) {
      String name = parameter.getKey();
      ConfigNode node = Objects.requireNonNull(nodes.get(name));
      NameRules.checkSpelling(name, node);
      if (scope.species().containsKey(name)) {
        node.reject("'" + name + "' is already the name of a species");
      }
      boolean shared = environment.containsKey(name);
      boolean drawn = root.get("draws").get(name).present();
      Expression formula = scope.formula(node, shared || drawn ? Sees.CHANCE : Sees.PARAMETERS);
      int place = parameters.size();
      if (hasRules
          && formula.anyLeaf(leaf -> leaf instanceof Expression.Parameter p && p.index() > place)) {
        node.reject("cannot be defined through an SBML rule");
      }
      if (shared || !(formula instanceof Expression.Constant)) {
        context.require(node, parameter.getValue(), shared ? Range.WHOLE_ALWAYS : Range.FINITE);
      }
      if (formula.draws()) {
        context.requireSteady(node, formula);
      } else if (shared) {
        // One of its species may start as, say, 1 - wet.
        Set<Expression> own =
            environment.keySet().stream().map(scope.parameters()::get).collect(Collectors.toSet());
        context.requireSteady(
            node, formula.mapLeaves(leaf -> own.contains(leaf) ? Expression.Constant.ONE : leaf));
      }
      if (drawn && root.get("sweep").get(name).present()) {
        root.get("sweep")
            .get(name)
            .reject(
                "'"
                    + name
                    + "' is drawn, so it cannot be swept; sweep a parameter of its distribution");
      }
      parameters.add(new Definition(name, formula));
      scope.defineParameter(place, parameters.get(place));
    }
    context.numbers().define(parameters);
    return List.copyOf(parameters);
  }
}
