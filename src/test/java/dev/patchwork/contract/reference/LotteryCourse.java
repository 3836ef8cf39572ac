package dev.patchwork.contract.reference;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Follows a {@link LotterySpec} through its generations. */
public final class LotteryCourse {
  private static final int B = 0;
  private static final int C = 1;
  private static final int D = 2;
  private static final List<Variant> FOUNDERS =
      List.of(new Variant(0, List.of(0, 0, 0)), new Variant(1, List.of(0, 0, 0)));

  private final LotterySpec spec;
  private final LotteryRule rule;
  private final Random random;
  private int time;

  /** A type with its net steps in b, c and d. */
  private record Variant(int type, List<Integer> steps) {}

  private LotteryCourse(LotterySpec spec, LotteryRule rule, Random random) {
    this.spec = spec;
    this.rule = rule;
    this.random = random;
  }

  /**
   * @param adults by time, patch and type
   * @param traits the means of b, c and d over all adults at the end
   */
  public record Result(double[][][] adults, double[] traits) {}

  /** Without mutation, only the rule is random. */
  public static Result of(LotterySpec spec, LotteryRule rule, Random random) {
    return new LotteryCourse(spec, rule, random).follow();
  }

  private Result follow() {
    double[][][] counts = new double[LotterySpec.GENERATIONS + 1][][];
    List<Map<Variant, Double>> adults = emptyPatches();
    for (int patch = 0; patch < LotterySpec.PATCHES; patch++) {
      for (Variant founder : FOUNDERS) {
        add(adults.get(patch), founder, spec.initial(patch)[founder.type]);
      }
    }
    counts[0] = adults.stream().map(LotteryCourse::byType).toArray(double[][]::new);
    while (time < LotterySpec.GENERATIONS) {
      List<Map<Variant, Double>> landed = propagules(adults);
      for (int patch = 0; patch < LotterySpec.PATCHES; patch++) {
        compete(patch, adults.get(patch), landed.get(patch));
      }
      time++;
      intervene(adults);
      counts[time] = adults.stream().map(LotteryCourse::byType).toArray(double[][]::new);
    }
    return new Result(
        counts, IntStream.of(B, C, D).mapToDouble(trait -> mean(trait, adults)).toArray());
  }

  private double mean(int trait, List<Map<Variant, Double>> adults) {
    double sum = 0;
    double all = 0;
    for (int patch = 0; patch < LotterySpec.PATCHES; patch++) {
      for (Map.Entry<Variant, Double> entry : adults.get(patch).entrySet()) {
        sum += entry.getValue() * trait(trait, entry.getKey(), patch);
        all += entry.getValue();
      }
    }
    return sum / all;
  }

  private static List<Map<Variant, Double>> emptyPatches() {
    return IntStream.range(0, LotterySpec.PATCHES)
        .<Map<Variant, Double>>mapToObj(patch -> new LinkedHashMap<>())
        .toList();
  }

  private static void add(Map<Variant, Double> amounts, Variant variant, double amount) {
    amounts.merge(variant, amount, Double::sum);
  }

  private static double[] byType(Map<Variant, Double> amounts) {
    double[] sums = new double[2];
    amounts.forEach((variant, amount) -> sums[variant.type] += amount);
    return sums;
  }

  private double trait(int trait, Variant variant, int patch) {
    double[] founders = trait == B ? spec.b(time) : trait == C ? spec.c(patch) : spec.d(time);
    double value =
        founders[variant.type]
            * Math.pow(1 + LotterySpec.MUTATION_STEPS[trait], variant.steps.get(trait));
    return trait == D ? Math.min(1, value) : value;
  }

  private List<Map<Variant, Double>> propagules(List<Map<Variant, Double>> adults) {
    List<Map<Variant, Double>> landed = emptyPatches();
    for (int patch = 0; patch < LotterySpec.PATCHES; patch++) {
      for (Map.Entry<Variant, Double> parents : adults.get(patch).entrySet()) {
        Variant variant = parents.getKey();
        double made = trait(B, variant, patch) * parents.getValue();
        add(landed.get(patch), variant, made);
        for (SpaceSpec.Arc arc : spec.space().arcs()) {
          if (arc.from() == patch) {
            double sent = made * spec.movement()[variant.type] * arc.weight();
            add(landed.get(patch), variant, -sent);
            if (arc.to() != SpaceSpec.OUTSIDE) {
              add(landed.get(arc.to()), variant, sent);
            }
          }
        }
      }
    }
    return landed;
  }

  private void compete(int patch, Map<Variant, Double> adults, Map<Variant, Double> landed) {
    double free = spec.territories(patch) - byType(adults)[0] - byType(adults)[1];
    double area = spec.has(LotterySpec.Extra.TARGETED) ? free : spec.territories(patch);
    adults.replaceAll((variant, count) -> rule.thin(count, 1 - trait(D, variant, patch)));
    if (free <= 0) {
      return;
    }
    List<Variant> rivals = List.copyOf(landed.keySet());
    double[] winners =
        rule.winners(
            free,
            landed.values().stream().mapToDouble(amount -> amount / area).toArray(),
            rivals.stream().mapToDouble(variant -> trait(C, variant, patch)).toArray());
    for (int i = 0; i < winners.length; i++) {
      Variant parent = rivals.get(i);
      double death = spec.has(LotterySpec.Extra.JUVENILE_MORTALITY) ? trait(D, parent, patch) : 0;
      double recruits = rule.thin(winners[i], 1 - death);
      if (spec.has(LotterySpec.Extra.MUTATION)) {
        for (int recruit = 0; recruit < recruits; recruit++) {
          add(adults, mutated(parent, patch), 1);
        }
      } else {
        add(adults, parent, recruits);
      }
    }
  }

  private Variant mutated(Variant parent, int patch) {
    List<Integer> steps = new ArrayList<>(parent.steps);
    for (int trait = B; trait <= D; trait++) {
      if (random.nextDouble() < LotterySpec.MUTATION_RATES[trait]) {
        int up = trait == D && trait(D, parent, patch) == 1 ? 0 : 1;
        steps.set(trait, steps.get(trait) + (random.nextBoolean() ? up : -1));
      }
    }
    return new Variant(parent.type, steps);
  }

  private void intervene(List<Map<Variant, Double>> adults) {
    if (spec.has(LotterySpec.Extra.TRANSFERS) && time == 1) {
      add(adults.get(0), FOUNDERS.get(0), -3);
      add(adults.get(2), FOUNDERS.get(0), 3);
      add(adults.get(2), FOUNDERS.get(1), -3);
      add(adults.get(0), FOUNDERS.get(1), 3);
    }
    for (Map<Variant, Double> patch : adults) {
      if (spec.has(LotterySpec.Extra.HARVEST) && byType(patch)[1] >= 30.5) {
        harvest(patch);
      }
      if (spec.has(LotterySpec.Extra.THINNING) && time % 2 == 0) {
        patch.replaceAll((variant, count) -> variant.type == 0 ? rule.thin(count, 0.6) : count);
      }
    }
  }

  /** Leaves ten of the second type, chosen at random. */
  private void harvest(Map<Variant, Double> patch) {
    List<Variant> individuals = new ArrayList<>();
    for (Map.Entry<Variant, Double> entry : patch.entrySet()) {
      if (entry.getKey().type == 1) {
        IntStream.range(0, entry.setValue(0.0).intValue())
            .forEach(i -> individuals.add(entry.getKey()));
      }
    }
    for (int kept = 0; kept < 10; kept++) {
      add(patch, individuals.remove(random.nextInt(individuals.size())), 1);
    }
  }
}
