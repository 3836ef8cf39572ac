package dev.patchwork.dynamics.lottery;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Model;
import java.util.Arrays;

/** {@code traits.csv}, and the sums over patches that it is made from. */
final class TraitsCsv {
  /** The measures after the counts: Σ n·b, Σ n·c, Σ n·d, then these two. */
  private static final int TERRITORIES = 3;

  private static final int VARIANTS = 4;
  private static final int MEASURES = 5;

  private TraitsCsv() {}

  static void measure(LotteryPatch patch, double[] out, int offset) {
    VariantAmounts adults = patch.adults;
    for (int t = 0; t < Trait.ALL.size(); t++) {
      double sum = 0;
      for (int entry = 0; entry < adults.size(); entry++) {
        sum += adults.amount(entry) * patch.traits.of(Trait.ALL.get(t), adults.variant(entry));
      }
      out[offset + t] = sum;
    }
    out[offset + TERRITORIES] = patch.traits.territories();
    out[offset + VARIANTS] = adults.size();
  }

  static Dynamics.Table of(Model model) {
    int types = model.species().size();
    int first = model.measures();
    int patches = model.space().patches();
    return new Dynamics.Table(
        "traits.csv",
        Lottery.TRAIT_COLUMNS,
        MEASURES,
        totals -> {
          double adults = Arrays.stream(totals, 0, types).sum();
          return new double[] {
            totals[first] / adults,
            totals[first + 1] / adults,
            totals[first + 2] / adults,
            adults / totals[first + TERRITORIES],
            totals[first + VARIANTS] / patches
          };
        });
  }
}
