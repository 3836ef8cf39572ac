package dev.patchwork.theory.lottery;

import dev.patchwork.dynamics.lottery.LotteryMethod;
import dev.patchwork.dynamics.lottery.PatchTraits;
import dev.patchwork.dynamics.lottery.TerritoryContest;
import dev.patchwork.dynamics.lottery.Trait;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Some of a lottery's types in one isolated patch. Densities are adults for each territory. */
final class LotteryCommunity {
  /** The step in ln c of the central difference that gives a gradient to about 1e-9. */
  private static final double NUDGE = 1e-4;

  private final PatchTraits traits;
  private final TerritoryContest contest;
  private final double[] b;
  private final double[] c;
  private final double[] d;

  /** The arguments and results of all other methods follow the order of {@code types}. */
  LotteryCommunity(PatchTraits traits, LotteryMethod method, int... types) {
    this.traits = traits;
    contest = method.contest();
    b = IntStream.of(types).mapToDouble(type -> traits.base(Trait.B, type)).toArray();
    c = IntStream.of(types).mapToDouble(type -> traits.base(Trait.C, type)).toArray();
    d = IntStream.of(types).mapToDouble(type -> traits.base(Trait.D, type)).toArray();
  }

  /** Propagules for each free territory; infinite if they are targeted and none is free. */
  double[] propagules(double... density) {
    double reach = traits.territories() / traits.landingSites(free(density));
    double[] l = new double[b.length];
    Arrays.setAll(l, i -> b[i] * density[i] == 0 ? 0 : b[i] * density[i] * reach);
    return l;
  }

  /** Whether any territory is free, so that there are contests. */
  boolean open(double... density) {
    return free(density) > 0;
  }

  /** Each member's chance of winning with one propagule; 0 if no territory is free. */
  double[] success(double... density) {
    double[] success = new double[b.length];
    if (open(density)) {
      contest.success(b.length, propagules(density), c, success);
    }
    return success;
  }

  TerritoryContest.Parts parts(int member, double... density) {
    return contest.parts(member, propagules(density), c);
  }

  /** Each member's Δn/n in one generation, also where its density is 0. */
  double[] growth(double... density) {
    double[] success = success(density);
    double[] growth = new double[b.length];
    Arrays.setAll(
        growth, i -> traits.establishment(d[i]) * entries(i, density) * success[i] - d[i]);
    return growth;
  }

  /** The densities at which the total stands still, with the members in these shares. */
  double[] equilibrium(double... shares) {
    double total =
        ShareSolver.share(
            x -> {
              double[] growth = growth(scaled(shares, x));
              return IntStream.range(0, b.length).mapToDouble(i -> shares[i] * growth[i]).sum();
            });
    return scaled(shares, total);
  }

  /** The equilibrium of two members that each grow when rare in the other. */
  double[] coexistence() {
    double share =
        ShareSolver.share(
            f -> {
              double[] growth = growth(equilibrium(f, 1 - f));
              return growth[0] - growth[1];
            });
    return equilibrium(share, 1 - share);
  }

  /** ∂(growth)/∂ ln(trait) for a member whose density is 0. */
  double gradient(Trait trait, int member, double... density) {
    double winners = entries(member, density) * success(density)[member];
    double establishment = traits.establishment(d[member]);
    return switch (trait) {
      case B -> establishment * winners;
      case C ->
          winners == 0
              ? 0
              : establishment
                  * entries(member, density)
                  * (contested(member, NUDGE, density) - contested(member, -NUDGE, density))
                  / (2 * NUDGE);
      case D -> -d[member] - (1 - establishment) * winners;
    };
  }

  private double contested(int member, double logChange, double[] density) {
    double[] changed = c.clone();
    changed[member] *= StrictMath.exp(logChange);
    return contest.parts(member, propagules(density), changed).contested();
  }

  /** How many of an adult's propagules reach a free territory. */
  private double entries(int member, double[] density) {
    double free = free(density);
    return free == 0 ? 0 : b[member] * free / traits.landingSites(free);
  }

  private double free(double[] density) {
    return Math.max(0, 1 - Arrays.stream(density).sum()) * traits.territories();
  }

  private static double[] scaled(double[] shares, double total) {
    return Arrays.stream(shares).map(share -> share * total).toArray();
  }
}
