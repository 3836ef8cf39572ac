package dev.patchwork.contract.reference;

import java.util.Arrays;

/** Follows a {@link LotterySpec} through its generations. */
public final class LotteryCourse {
  private LotteryCourse() {}

  /** The adults by time, patch and type. */
  public static double[][][] of(LotterySpec spec, LotteryRule rule) {
    double[][][] adults = new double[LotterySpec.GENERATIONS + 1][LotterySpec.PATCHES][];
    Arrays.setAll(adults[0], spec::initial);
    for (int time = 0; time < LotterySpec.GENERATIONS; time++) {
      double[][] landed = propagules(spec, time, adults[time]);
      for (int patch = 0; patch < LotterySpec.PATCHES; patch++) {
        adults[time + 1][patch] = next(spec, rule, time, patch, adults[time][patch], landed[patch]);
      }
      intervene(spec, rule, time + 1, adults[time + 1]);
    }
    return adults;
  }

  private static double[][] propagules(LotterySpec spec, int time, double[][] adults) {
    double[][] landed = new double[LotterySpec.PATCHES][2];
    for (int type = 0; type < 2; type++) {
      double b = spec.b(time)[type];
      for (int patch = 0; patch < landed.length; patch++) {
        landed[patch][type] = b * adults[patch][type];
      }
      for (SpaceSpec.Arc arc : spec.space().arcs()) {
        double sent = b * adults[arc.from()][type] * spec.movement()[type] * arc.weight();
        landed[arc.from()][type] -= sent;
        if (arc.to() != SpaceSpec.OUTSIDE) {
          landed[arc.to()][type] += sent;
        }
      }
    }
    return landed;
  }

  private static double[] next(
      LotterySpec spec, LotteryRule rule, int time, int patch, double[] adults, double[] landed) {
    double free = spec.territories(patch) - adults[0] - adults[1];
    double area = spec.has(LotterySpec.Extra.TARGETED) ? free : spec.territories(patch);
    double[] next =
        free > 0
            ? rule.winners(free, new double[] {landed[0] / area, landed[1] / area}, spec.c(patch))
            : new double[2];
    for (int type = 0; type < 2; type++) {
      double survival = 1 - spec.d(time)[type];
      next[type] =
          rule.thin(next[type], spec.has(LotterySpec.Extra.JUVENILE_MORTALITY) ? survival : 1)
              + rule.thin(adults[type], survival);
    }
    return next;
  }

  private static void intervene(LotterySpec spec, LotteryRule rule, int time, double[][] adults) {
    if (spec.has(LotterySpec.Extra.TRANSFERS) && time == 1) {
      adults[0][0] -= 3;
      adults[2][0] += 3;
      adults[2][1] -= 3;
      adults[0][1] += 3;
    }
    for (double[] patch : adults) {
      if (spec.has(LotterySpec.Extra.HARVEST) && patch[1] >= 30.5) {
        patch[1] = 10;
      }
      if (spec.has(LotterySpec.Extra.THINNING) && time % 2 == 0) {
        patch[0] = rule.thin(patch[0], 0.6);
      }
    }
  }
}
