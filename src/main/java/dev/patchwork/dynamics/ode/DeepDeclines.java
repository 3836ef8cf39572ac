package dev.patchwork.dynamics.ode;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Reaction;
import java.util.BitSet;
import java.util.List;

/**
 * Follows the counts that decline exponentially and can grow again, as an infection does between
 * two outbreaks. When they come back depends on how low they fell, so no absolute error is small
 * for them.
 */
final class DeepDeclines {
  /** Near here doubles end. */
  static final double LOWEST = 1e-290;

  private static final double PROBE = 1e-200;

  private final RateEquations equations;
  private final int species;
  private final BitSet renewing = new BitSet();

  /** Entries of the state vector: those that are followed, and those that fell out of reach. */
  private final BitSet followed = new BitSet();

  private final BitSet lost = new BitSet();

  DeepDeclines(RateEquations equations) {
    this.equations = equations;
    species = equations.scales().species();
    BitSet made = new BitSet();
    BitSet drained = new BitSet();
    List<Reaction> reactions = equations.rateLaws().reactions();
    for (int r = 0; r < reactions.size(); r++) {
      BitSet read = new BitSet();
      equations
          .laws()
          .get(r)
          .forEachLeaf(
              leaf -> {
                if (leaf instanceof Expression.Slot slot) {
                  read.set(slot.index());
                }
              });
      for (Reaction.Change change : reactions.get(r).changes()) {
        if (change.amount() > 0) {
          made.set(change.species());
          renewing.or(read);
        } else if (!read.get(change.species())) {
          drained.set(change.species());
        }
      }
    }
    renewing.and(made);
    renewing.andNot(drained);
  }

  /** Notes the counts at the start of a step. The thin edge of a front has not declined. */
  void follow(double[] counts) {
    for (int s = renewing.nextSetBit(0); s >= 0; s = renewing.nextSetBit(s + 1)) {
      // A count that has yet to rise clear of its absolute tolerance has nothing to decline from.
      double resolved = equations.scales().tolerance(s, 0) / CountScales.RELATIVE_ERROR;
      double established = Math.max(equations.scales().extinct(s), resolved);
      for (int i = s; i < counts.length; i += species) {
        if (counts[i] > established) {
          followed.set(i);
          lost.clear(i);
        } else if (counts[i] < LOWEST && followed.get(i)) {
          followed.clear(i);
          lost.set(i, counts[i] > 0);
        }
      }
    }
  }

  boolean isFollowed(int entry) {
    return followed.get(entry);
  }

  /** An entry that fell out of reach and would grow again from these counts, or −1. */
  int returning(double[] counts) {
    if (lost.isEmpty()) {
      return -1;
    }
    double[] probed = counts.clone();
    lost.stream().forEach(i -> probed[i] = PROBE);
    double[] without = new double[counts.length];
    double[] with = new double[counts.length];
    equations.derive(probed, with);
    equations.derive(counts, without);
    return lost.stream()
        .filter(i -> with[i] > 0 && without[i] < with[i] / 2)
        .findFirst()
        .orElse(-1);
  }
}
