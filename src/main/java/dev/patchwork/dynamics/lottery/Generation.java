package dev.patchwork.dynamics.lottery;

import dev.patchwork.model.Model;

/**
 * Takes a patch through one generation: propagules contest the territories that were free at its
 * start, adults die, and the recruits, some of them mutants, join the survivors.
 */
final class Generation {
  /** A smaller relative change is rounding, which would keep a fixed point from being reached. */
  private static final double ROUNDING = 4e-15;

  private final TerritoryContest contest;
  private final boolean stochastic;
  private final VariantAmounts propagules = new VariantAmounts();
  private final VariantAmounts recruits = new VariantAmounts();
  private final VariantAmounts deaths = new VariantAmounts();
  private double[] density = new double[0];
  private double[] ability = new double[0];
  private double[] wins = new double[0];

  Generation(Model model) {
    contest = LotteryMethod.of(model).contest();
    stochastic = model.method().wholeCounts();
  }

  /** Of the latest generation, after juvenile mortality. */
  VariantAmounts recruits() {
    return recruits;
  }

  /** Of the latest generation's adults. */
  VariantAmounts deaths() {
    return deaths;
  }

  /** Uses up the patch's arrivals. False if the adults could not have come out any different. */
  boolean run(LotteryPatch patch) {
    recruits.clear();
    deaths.clear();
    gather(patch);
    double free = patch.traits.territories() - patch.adults.total();
    boolean contested = free > 0 && propagules.size() > 0;
    if (contested) {
      recruit(patch, free);
    }
    boolean changed = stochastic ? drawDeaths(patch) || contested : expectDeaths(patch);
    for (int entry = 0; entry < deaths.size(); entry++) {
      patch.adults.add(deaths.variant(entry), -deaths.amount(entry));
    }
    patch.adults.addAll(recruits);
    patch.adults.prune();
    return changed;
  }

  private void gather(LotteryPatch patch) {
    propagules.clear();
    for (int entry = 0; entry < patch.adults.size(); entry++) {
      long variant = patch.adults.variant(entry);
      double staying = patch.traits.staying(Variant.type(variant), patch.outflow);
      propagules.add(variant, patch.propagules(entry) * staying);
    }
    propagules.addAll(patch.arrivals);
    patch.arrivals.clear();
    if (wins.length < propagules.size()) {
      density = new double[2 * propagules.size()];
      ability = new double[density.length];
      wins = new double[density.length];
    }
  }

  private void recruit(LotteryPatch patch, double free) {
    PatchTraits traits = patch.traits;
    int size = propagules.size();
    double total = 0;
    for (int i = 0; i < size; i++) {
      density[i] = propagules.amount(i) / traits.landingSites(free);
      ability[i] = traits.of(Trait.C, propagules.variant(i));
      total += density[i];
    }
    contest.success(size, density, ability, wins);
    for (int i = 0; i < size; i++) {
      wins[i] *= density[i];
    }
    if (stochastic) {
      patch.chance.multinomial(free, size, wins, StrictMath.exp(-total), density);
    }
    for (int i = 0; i < size; i++) {
      long variant = propagules.variant(i);
      double establishment = traits.establishment(traits.of(Trait.D, variant));
      if (stochastic) {
        mutate(patch, variant, patch.chance.binomial(wins[i], establishment), 0);
      } else {
        recruits.add(variant, free * wins[i] * establishment);
      }
    }
  }

  /** Adds recruits in which each trait from this one on mutates independently. */
  private void mutate(LotteryPatch patch, long variant, double count, int from) {
    if (count == 0 || from == Trait.ALL.size()) {
      recruits.add(variant, count);
      return;
    }
    Trait trait = Trait.ALL.get(from);
    double mutants = patch.chance.binomial(count, patch.traits.mutationRate(trait));
    double up = patch.chance.binomial(mutants, 0.5);
    double down = mutants - up;
    if (up > 0 && trait == Trait.D && patch.traits.of(trait, variant) == 1) {
      up = 0;
    }
    mutate(patch, Variant.step(variant, trait, -1), down, from + 1);
    mutate(patch, variant, count - up - down, from + 1);
    mutate(patch, Variant.step(variant, trait, 1), up, from + 1);
  }

  private boolean drawDeaths(LotteryPatch patch) {
    boolean mortal = false;
    for (int entry = 0; entry < patch.adults.size(); entry++) {
      long variant = patch.adults.variant(entry);
      double d = patch.traits.of(Trait.D, variant);
      mortal |= d > 0;
      deaths.add(variant, patch.chance.binomial(patch.adults.amount(entry), d));
    }
    return mortal;
  }

  private boolean expectDeaths(LotteryPatch patch) {
    VariantAmounts adults = patch.adults;
    for (int entry = 0; entry < adults.size(); entry++) {
      long variant = adults.variant(entry);
      deaths.add(variant, patch.traits.of(Trait.D, variant) * adults.amount(entry));
    }
    // The mean-field shares can sum to a little over 1.
    double room = Math.max(0, patch.traits.territories() - adults.total()) + deaths.total();
    double excess = recruits.total() / room;
    for (int entry = 0; excess > 1 && entry < recruits.size(); entry++) {
      recruits.set(entry, recruits.amount(entry) / excess);
    }
    if (!balanced(adults, adults) || !balanced(recruits, adults)) {
      return true;
    }
    recruits.clear();
    for (int entry = 0; entry < adults.size(); entry++) {
      double survivors = adults.amount(entry) - deaths.of(adults.variant(entry));
      recruits.add(adults.variant(entry), adults.amount(entry) - survivors);
    }
    return false;
  }

  /** Whether recruits and deaths cancel for each of these variants. */
  private boolean balanced(VariantAmounts variants, VariantAmounts adults) {
    for (int entry = 0; entry < variants.size(); entry++) {
      long variant = variants.variant(entry);
      double change = Math.abs(recruits.of(variant) - deaths.of(variant));
      if (change > ROUNDING * adults.of(variant) + Double.MIN_NORMAL) {
        return false;
      }
    }
    return true;
  }
}
