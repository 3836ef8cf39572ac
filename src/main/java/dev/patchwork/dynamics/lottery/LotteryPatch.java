package dev.patchwork.dynamics.lottery;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.PointModel;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.IntStream;

/** One patch's adults and the conditions that they live under. */
final class LotteryPatch {
  final int id;

  /** The total weight of the links that leave. */
  final double outflow;

  /**
   * As {@link PointModel} lays it out. The counts are the sums of {@link #adults} by founding type.
   */
  final double[] state;

  final VariantAmounts adults = new VariantAmounts();

  /** The propagules that have come from other patches in this generation. */
  final VariantAmounts arrivals = new VariantAmounts();

  final LotteryRandom chance = new LotteryRandom();
  PatchTraits traits;

  /** Whether nothing can change here unless something changes elsewhere. */
  boolean still;

  LotteryPatch(PointModel pointModel, int id, Optional<PatchTraits> shared) {
    this.id = id;
    outflow = pointModel.model().space().outflowWithLosses(id);
    state = new double[pointModel.width()];
    traits = shared.orElseGet(() -> new PatchTraits(pointModel, id, 0, state));
  }

  /** The mean number of propagules that an entry of {@link #adults} makes. */
  double propagules(int entry) {
    return traits.of(Trait.B, adults.variant(entry)) * adults.amount(entry);
  }

  /**
   * Makes the adults match a type's count that was set from outside. Newcomers have the founder's
   * traits; those who leave are a random sample.
   */
  void recount(int type) {
    int first = 0;
    while (first < adults.size() && Variant.type(adults.variant(first)) < type) {
      first++;
    }
    int end = first;
    double had = 0;
    for (; end < adults.size() && Variant.type(adults.variant(end)) == type; end++) {
      had += adults.amount(end);
    }
    double[] counts = IntStream.range(first, end).mapToDouble(adults::amount).toArray();
    if (state[type] < had) {
      double[] kept =
          counts.length == 1 ? new double[] {state[type]} : chance.sample(state[type], counts);
      for (int i = 0; i < counts.length; i++) {
        adults.set(first + i, kept[i]);
      }
      adults.prune();
    } else if (counts.length == 1 && adults.variant(first) == Variant.founder(type)) {
      adults.set(first, state[type]);
    } else {
      adults.add(Variant.founder(type), state[type] - had);
    }
  }

  boolean isOverfull() {
    double territories = traits.territories();
    return adults.total() > territories + Math.min(0.5, territories * PatchTraits.SLACK);
  }

  /** What keeps this patch from going on. */
  Optional<String> problem(boolean mayBeOverfull) {
    Optional<String> problem = traits.problem(outflow);
    if (problem.isPresent()) {
      return problem;
    }
    if (isOverfull() && !mayBeOverfull) {
      return Optional.of(
          "there are more adults than lottery.territories = "
              + NumberText.exact(traits.territories()));
    }
    return runaway(adults);
  }

  /** Names a trait that has evolved out of what can be represented. */
  Optional<String> runaway(VariantAmounts variants) {
    for (int entry = 0; entry < variants.size(); entry++) {
      long variant = variants.variant(entry);
      for (Trait trait : Trait.ALL) {
        int steps = Variant.steps(variant, trait);
        if (steps != 0
            && (Math.abs(steps) >= Variant.LIMIT || !trait.admits(traits.of(trait, variant)))) {
          return Optional.of(
              "lottery.mutation."
                  + trait.key()
                  + " has taken the trait as far as it can go, "
                  + steps
                  + " steps to "
                  + NumberText.rounded(traits.of(trait, variant), 3)
                  + ",");
        }
      }
    }
    return Optional.empty();
  }

  void save(ByteBuffer out) {
    for (double value : state) {
      out.putDouble(value);
    }
    adults.save(out);
    chance.save(out);
    out.put((byte) (still ? 1 : 0));
  }

  void restore(ByteBuffer in) {
    for (int slot = 0; slot < state.length; slot++) {
      state[slot] = in.getDouble();
    }
    adults.restore(in);
    chance.restore(in);
    still = in.get() != 0;
    arrivals.clear();
  }

  /** What will put this patch back as it is now. */
  Runnable restorer() {
    ByteBuffer saved = ByteBuffer.allocate(Double.BYTES * (state.length + 2 * adults.size() + 3));
    save(saved);
    return () -> restore(saved.rewind());
  }
}
