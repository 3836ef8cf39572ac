package dev.patchwork.dynamics.exact;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.plan.ScenarioSource;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Small random models in random spaces, with interventions and outcomes. */
public final class RandomScenarios {
  private static final List<String> SPECIES = List.of("A", "B", "C");
  private static final List<String> REACTIONS =
      List.of(
          "equation = \"0 -> $1\", rate = \"on * $k\"",
          "equation = \"$1 -> 0\", rate = \"on * $k\"",
          "equation = \"$1 -> $2\", rate = \"on * derived\"",
          "equation = \"2 $1 -> $2\", rate = \"on * $k / 9\"",
          "equation = \"$1 + $2 -> 0\", rate = \"on * $k / 7\"",
          "equation = \"$1 -> 0\", propensity = \"on * $k\"",
          "equation = \"$1 -> 2 $1\", propensity = \"on * $k * $1 * max(0, 1 - $1 / 12)\"",
          "equation = \"0 -> $1\", propensity = \"on * $k * exp(-$2 / 3) / (1 + k * $1)\"");

  /** The first four change one end only. */
  private static final List<String> PAIRS =
      List.of(
          "equation = \"$1 -> $1 + $1'\", propensity = \"on * $k * min($1, 2) * ($1' < 3) / 4\"",
          "equation = \"$1 + $2' -> $1 + $1'\", rate = \"on * k' / outflow / 3\"",
          "equation = \"$1 -> $2\", rate = \"on * neighbours($2 * k) / 20\"",
          "equation = \"$1 -> $2\", rate = \"on * (neighbours(B)' > 2) / 4\"",
          "equation = \"$1 + $2' -> $2 + $1'\", rate = \"on * $k / 9\"",
          "equation = \"$1 + 2 $2' -> 0\", propensity = \"on * $k / 4\"",
          "equation = \"$1 + $2' -> $2 + $2'\", rate = \"on / (3 + exp(neighbours(A) - neighbours(A)')) / 3\"");

  private static final List<String> INTERVENTIONS =
      List.of(
          "{ at = $t1, set { $1 = \"$1 + 7\" }, where = \"patch < 3\" }",
          "{ at = $t1, every = 1, keep { $1 = 0.6 } }",
          "{ at = $t1, set { k = \"2 * k\" } }",
          "{ when = \"$1 > 6\", keep { $1 = 0.3 }, set { $2 = \"$2 + 1\" } }");

  private final SplittableRandom random;

  /** Starting this late leaves few representable times, so that many events share one. */
  private final double start;

  private boolean linked;
  private final Map<String, byte[]> files = new HashMap<>();

  public RandomScenarios(long seed) {
    random = new SplittableRandom(seed);
    start = seed % 5 == 4 ? 1e11 : 0;
  }

  public ScenarioSource source() {
    StringBuilder text = new StringBuilder("species = [A, B, C]\n");
    text.append(
        "parameters { k = 0.7, derived = \"k / 2 + 0.1\", on = " + (start == 0 ? 1 : 0) + " }\n");
    text.append("reactions = [\n");
    for (int r = random.nextInt(1, 7); r > 0; r--) {
      text.append("{ name = r" + r + ", " + fill(pick(REACTIONS)) + " }\n");
    }
    text.append("]\n" + space() + "\n");
    text.append(
        fill(
            pick(
                List.of(
                    "movement { A = \"on * $k\", B = \"on * 0.05\" }",
                    "movement { A = \"on * 0.01\" }",
                    "movement { A = \"on * k * B / 5\", C = \"on * $k\" }"))));
    text.append("\ninitial { A = " + random.nextInt(6) + ", B = " + random.nextInt(3) + " }\n");
    text.append(
        "patches = [{ where = \"patch == 1\", initial { C = 9 }, parameters { k = 1.9 } }]\n");
    text.append("interventions = [\n" + (start == 0 ? "" : "{ at = 1e11, set { on = 1 } }\n"));
    for (int i = random.nextInt(3); i > 0; i--) {
      text.append(
          fill(pick(INTERVENTIONS).replace(", every = 1", start == 0 ? ", every = 1" : ""))
                  .replaceFirst("\\{", "{ name = i" + i + ",")
              + "\n");
    }
    text.append(
        "]\nrun { until = "
            + NumberText.exact(start + 4)
            + ", seed = "
            + random.nextInt(1000)
            + " }\n");
    return new ScenarioSource(text.toString(), files);
  }

  /** With patches that act on their neighbours, at one end of a link or also at both. */
  public ScenarioSource linkedSource(boolean bothEnds) {
    linked = true;
    StringBuilder text = new StringBuilder(source().text());
    for (int r = between(1, 3); r > 0; r--) {
      text.append(
          "reactions += { name = pair"
              + r
              + ", "
              + fill(pick(PAIRS.subList(0, bothEnds ? PAIRS.size() : 4)))
              + " }\n");
    }
    text.append(
        pick(
            List.of(
                "",
                "movement.B = \"on * max(0, 1 - B' / 4)\"",
                "movement.A = \"on * (A > A') / 2\"")));
    return new ScenarioSource(text.toString(), files);
  }

  public int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  private String space() {
    String boundary = ", boundary = " + pick(List.of("periodic", "reflecting")) + " }";
    return switch (random.nextInt(8)) {
      case 0 -> "space { lattice = square, size = [" + between(2, 9) + "]" + boundary;
      case 1 -> "space { lattice = square, size = [2, 3, " + between(1, 3) + "]" + boundary;
      case 2 ->
          "space { lattice = hexagonal, size = ["
              + between(2, 5)
              + ", "
              + between(2, 5)
              + "]"
              + boundary;
      case 3 -> "space { lattice = complete, size = [" + between(2, linked ? 4 : 9) + "] }";
      case 4 -> graph();
      case 5 ->
          "space { lattice = square, size = ["
              + (linked ? "6, 5]" : between(17, 26) + ", 24]")
              + boundary;
      default ->
          "space { lattice = square, size = ["
              + between(1, 6)
              + ", "
              + between(2, 6)
              + "]"
              + boundary;
    };
  }

  private String graph() {
    StringBuilder edges = new StringBuilder("from,to,weight\n");
    for (int from = 0; from < 7; from++) {
      for (int to = from + 1; to < 8; to++) {
        if (to == from + 1 || random.nextInt(4) == 0) {
          edges.append(random.nextBoolean() ? "n" + from + ",n" + to : "n" + to + ",n" + from);
          edges.append("," + between(1, 30) / 10.0 + "\n");
        }
      }
    }
    files.put("edges.csv", edges.toString().getBytes(StandardCharsets.UTF_8));
    return "space { lattice = graph, edges = edges.csv, directed = " + random.nextBoolean() + " }";
  }

  private String fill(String template) {
    int first = random.nextInt(3);
    return template
        .replace("$1", SPECIES.get(first))
        .replace("$2", SPECIES.get((first + between(1, 2)) % 3))
        .replace("$k", "" + between(1, 20) / 10.0)
        .replace("$t1", NumberText.exact(start + between(1, 6) / 2.0));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
