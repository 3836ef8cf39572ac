package dev.patchwork.contract.reference;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A lottery of A and B in three patches, with some of the features that a lottery can use. */
public record LotterySpec(SpaceSpec space, Set<LotterySpec.Extra> extras) {
  public static final int PATCHES = 3;
  public static final int GENERATIONS = 6;

  /** Of b, c and d under {@link Extra#MUTATION}: large, so that the counts show them. */
  static final double[] MUTATION_RATES = {0.3, 0.2, 0.25};

  static final double[] MUTATION_STEPS = {1, 3, 0.8};

  public enum Extra {
    TARGETED("lottery.propagules = targeted"),
    JUVENILE_MORTALITY("lottery.juvenile-mortality = true"),
    UNEQUAL_PATCHES("patches = [{ where = \"patch == 1\", parameters { T = 80, cB = 0.5 } }]"),
    SEASONS("formulas.season = \"1 + 0.5 * sin(time)\""),
    SERIES("formulas.dB = frost, series.frost { file = frost.csv, between = step, repeat = 2 }"),
    ENVIRONMENT(
        "formulas.rain = \"0.5 + wet\", environment { species = [wet], initial.wet = 1, reactions = [{ equation = \"wet -> 0\", rate = \"1e6 * (time > 2.5)\" }] }"),
    THINNING("interventions += { every = 2, keep.A = 0.6 }"),
    HARVEST("interventions += { when = \"B >= 30.5\", set.B = 10 }"),
    TRANSFERS("transfers = moves.csv"),
    MUTATION(
        "lottery.mutation { b { rate = 0.3, step = 1 }, c { rate = 0.2, step = 3 }, d { rate = 0.25, step = 0.8 } }");

    private final String text;

    Extra(String text) {
      this.text = text;
    }
  }

  /** The scenario, without a method. The extras overrule its plain values. */
  public String text() {
    return """
    parameters { T = 120, cB = 2 }
    formulas { season = 1, rain = 1, dB = 0.4 }
    lottery.territories = T
    lottery.types = [{ name = A, b = "1.5 * season", c = 1, d = 0.3 }, { name = B, b = rain, c = cB, d = dB }]
    initial { A = "24 + 4 * patch", B = 16 }
    space { %s }
    movement { A = 0.2, B = 0.05 }
    interventions = []
    run { until = %d, every = 1 }
    output.patches-every = 1
    """
            .formatted(space.keys(), GENERATIONS)
        + extras.stream().sorted().map(extra -> extra.text + "\n").collect(Collectors.joining());
  }

  public Map<String, String> files() {
    return Map.of(
        "frost.csv",
        "time,frost\n0,0.2\n1,0.5\n",
        "moves.csv",
        "time,from,to,species,count\n1,0,2,A,3\n1,2,0,B,3\n",
        "edges.csv",
        space.edgeFile().orElse(""));
  }

  public LotterySpec without(Extra absent) {
    return new LotterySpec(
        space, extras.stream().filter(extra -> extra != absent).collect(Collectors.toSet()));
  }

  boolean has(Extra extra) {
    return extras.contains(extra);
  }

  double territories(int patch) {
    return has(Extra.UNEQUAL_PATCHES) && patch == 1 ? 80 : 120;
  }

  double[] initial(int patch) {
    return new double[] {24 + 4 * patch, 16};
  }

  double[] movement() {
    return new double[] {0.2, 0.05};
  }

  /** In the generation that begins at a time. */
  double[] b(int time) {
    return new double[] {
      1.5 * (has(Extra.SEASONS) ? 1 + 0.5 * Math.sin(time) : 1),
      !has(Extra.ENVIRONMENT) ? 1 : time < 2.5 ? 1.5 : 0.5
    };
  }

  double[] c(int patch) {
    return new double[] {1, has(Extra.UNEQUAL_PATCHES) && patch == 1 ? 0.5 : 2};
  }

  double[] d(int time) {
    return new double[] {0.3, !has(Extra.SERIES) ? 0.4 : time % 2 == 0 ? 0.2 : 0.5};
  }
}
