package dev.patchwork.scenario.landscape;

import dev.patchwork.Layered;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.model.space.Space;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Scenarios with files, in memory. */
final class Landscapes {
  static final String MODEL =
      """
      species = [N], initial.N = 3, movement = 0.3
      reactions = [{ equation = "N -> 2 N", rate = 1 }, { equation = "N -> 0", propensity = "N * N / 5" }]
      run { until = 3, every = 1, seed = 1 }
      """;

  private Landscapes() {}

  /** The files are f and g, with | for a line's end. */
  static Scenario load(String lines, String... files) {
    Map<String, byte[]> named = new HashMap<>();
    for (int i = 0; i < files.length; i++) {
      named.put(
          "fg".substring(i, i + 1),
          String.valueOf(files[i]).replace('|', '\n').getBytes(StandardCharsets.UTF_8));
    }
    return Layered.load("s.conf", new ScenarioSource(MODEL + lines, named), List.of());
  }

  /** Such as "a>b:2 b>a:1". */
  static String links(Space space) {
    StringJoiner links = new StringJoiner(" ");
    for (int patch = 0; patch < space.patches(); patch++) {
      for (int link = 0; link < space.degree(patch); link++) {
        links.add(
            space.name(patch)
                + ">"
                + space.name(space.neighbour(patch, link))
                + ":"
                + NumberText.rounded(space.weight(patch, link), 4));
      }
    }
    return links.toString();
  }
}
