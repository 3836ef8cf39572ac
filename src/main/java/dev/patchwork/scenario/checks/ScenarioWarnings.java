package dev.patchwork.scenario.checks;

import dev.patchwork.expression.Expression;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What is allowed in a scenario but may not be what its author wants. */
public final class ScenarioWarnings {

  private static final String NOWHERE =
      " applies to no patch; patches, rows and columns count from 0";

  private ScenarioWarnings() {}

  public static List<String> of(Scenario scenario) {
    List<String> warnings = new ArrayList<>(scenario.reading().warnings());
    if (scenario.space() instanceof Graph graph && !graph.names().isEmpty()) {
      warnings.addAll(of(graph));
    }
    List<InitialState.Rule> rules = scenario.model().initial().rules();
    for (int i = 0; i < rules.size(); i++) {
      if (nowhere(scenario, rules.get(i).where())) {
        warnings.add("patches[" + i + "]" + NOWHERE);
      }
    }
    for (Intervention intervention : scenario.model().interventions()) {
      if (nowhere(scenario, intervention.where())) {
        warnings.add("the intervention '" + intervention.name() + "'" + NOWHERE);
      }
    }
    return warnings;
  }

  private static boolean nowhere(Scenario scenario, Expression where) {
    if (where instanceof Expression.Constant
        || where.draws()
        || StartStates.uses(where, StartStates.changing(scenario))) {
      return false;
    }
    PointModel pointModel = scenario.at(0);
    double[] unused = new double[0];
    return IntStream.range(0, scenario.space().patches())
        .noneMatch(patch -> pointModel.evaluate(where, patch, 0, unused, 0) != 0);
  }

  private static List<String> of(Graph graph) {
    Map<String, String> warnings = new TreeMap<>();
    Map<String, String> spellings = new HashMap<>();
    int[] lastSource = new int[graph.patches()];
    Arrays.fill(lastSource, -1);
    for (int patch = 0; patch < graph.patches(); patch++) {
      for (int link = 0; link < graph.degree(patch); link++) {
        int target = graph.neighbour(patch, link);
        if (lastSource[target] == patch && !warnings.containsKey("repeat")) {
          warnings.put(
              "repeat",
              "space.edges links '"
                  + graph.name(patch)
                  + "' to '"
                  + graph.name(target)
                  + "' more than once, so the weights add up; unless space.directed = true, one row links both ways");
        }
        lastSource[target] = patch;
      }
    }
    long lone =
        IntStream.range(0, graph.patches())
            .filter(p -> graph.degree(p) == 0 && lastSource[p] < 0)
            .count();
    for (int patch = 0; patch < graph.patches(); patch++) {
      String name = graph.name(patch);
      if (graph.degree(patch) == 0 && lastSource[patch] < 0) {
        warnings.putIfAbsent(
            "lone",
            "the patch '"
                + name
                + "' has no link to or from another"
                + (lone > 1 ? ", nor have " + (lone - 1) + " more" : ""));
      }
      String other = spellings.put(name.toLowerCase(Locale.ROOT), name);
      if (other != null) {
        warnings.putIfAbsent(
            "case", "'" + other + "' and '" + name + "' are two different patches");
      }
    }
    return warnings.values().stream().map(InputProblems::printable).toList();
  }
}
