package dev.patchwork.theory;

import dev.patchwork.Layered;
import dev.patchwork.dynamics.Execution;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.Goal;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** Scenarios for the tests of the deterministic limit, the Langevin equations and the theory. */
public final class Models {
  /** The yeast model, with a hyperproducer U that is absent unless a test brings it in. */
  public static final String PUBLIC_GOOD =
      """
      time-unit = seconds
      parameters {
        area = 4, b = 6.94e-6, cost = 0.02, r = 1.58e-5, kappa = 1e-6, p = 1e-4, delta = 0.002
        ab = 1.3, ap = 1.1, m = 3.7e-8, D = 0
      }
      species = [X, Y, Q, U]
      reactions = [
        { equation = "X -> 2 X", propensity = "X * (b * (1 - cost) + r * Q / area)" }
        { equation = "Y -> 2 Y", propensity = "Y * (b + r * Q / area)" }
        { equation = "U -> 2 U", propensity = "U * (b * (1 - ab * cost) + r * Q / area)" }
        { equation = "X -> 0", propensity = "kappa * X * (X + Y + U) / area" }
        { equation = "Y -> 0", propensity = "kappa * Y * (X + Y + U) / area" }
        { equation = "U -> 0", propensity = "kappa * U * (X + Y + U) / area" }
        { equation = "X -> X + Q", rate = p }
        { equation = "U -> U + Q", rate = "ap * p" }
        { name = decay, equation = "Q -> 0", rate = delta }
      ]
      """;

  public static final String GRID = "movement { X = m, Y = m, Q = D }\nspace.lattice = square\n";

  static final String YEAST = PUBLIC_GOOD + "invasion.types = [X, Y]\n";

  static final String LOTKA_VOLTERRA =
      """
      parameters { b1 = 2, d1 = 1, b2 = 2, d2 = 1, c1 = 0.5, c2 = 1, area = 50 }
      species = [X, Y]
      reactions = [
        { equation = "X -> 2 X", rate = b1 }
        { equation = "Y -> 2 Y", rate = b2 }
        { equation = "X -> 0", propensity = "X * (d1 + (c1 * X + c2 * Y) / area)" }
        { equation = "Y -> 0", propensity = "Y * (d2 + (c1 * X + c2 * Y) / area)" }
      ]
      invasion.types = [X, Y]
      """;

  private Models() {}

  /** A scenario's text, then further lines that add to it or override it. */
  public static Scenario load(String text, String... more) {
    String all = text + "\n" + String.join("\n", more);
    return Layered.load("test", new ScenarioSource(all, Map.of()), List.of());
  }

  static PointModel pointModel(String text, String... more) {
    return load(text, more).at(0);
  }

  public static TrialSetup setup(String text, String... more) {
    Scenario scenario = load(text, more);
    return new TrialSetup(scenario.at(0), Goal.of(scenario.outcomes()), Execution.PLAIN);
  }

  /** The species, and reactions r0, r1, … that are each written "equation @ propensity". */
  public static String network(String species, String... reactions) {
    StringBuilder text = new StringBuilder("species = [" + species + "]\nreactions = [\n");
    for (int i = 0; i < reactions.length; i++) {
      String[] parts = reactions[i].split("@", 2);
      text.append(
          "{ name = r%d, equation = \"%s\", propensity = \"%s\" }\n"
              .formatted(i, parts[0].strip(), parts[1].strip()));
    }
    return text + "]\n";
  }

  /** A scenario on a graph with these rows of from, to and weight. */
  public static Scenario onGraph(String text, String edges, String... more) {
    byte[] file = ("from,to,weight\n" + edges.replace(' ', '\n')).getBytes(StandardCharsets.UTF_8);
    String all =
        text + "\nspace { lattice = graph, edges = edges.csv }\n" + String.join("\n", more);
    return Layered.load("test", new ScenarioSource(all, Map.of("edges.csv", file)), List.of());
  }
}
