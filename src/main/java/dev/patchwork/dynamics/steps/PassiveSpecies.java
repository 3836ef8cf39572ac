package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.interventions.Intervention;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the species that are only made and used up, as a public good is: they do not breed, every
 * rate is a straight line in them, and no outcome or intervention waits for them.
 */
public final class PassiveSpecies {
  private PassiveSpecies() {}

  /** With the localised laws of the reactions, which others may follow. */
  public static BitSet of(TrialSetup setup, List<Expression> laws) {
    List<Reaction> reactions = ((ReactionNetwork) setup.model().population()).reactions();
    int species = setup.model().species().size();
    BitSet active = new BitSet();
    for (int r = 0; r < reactions.size(); r++) {
      BitSet read = read(laws.get(r), active, new IdentityHashMap<>());
      reactions.get(r).changes().stream()
          .filter(change -> change.amount() > 0 && read.get(change.species()))
          .forEach(change -> active.set(change.species()));
    }
    Stream.of(
            setup.outcomes().stream().map(Definition::formula),
            IntStream.of(setup.watchedTerms()).mapToObj(setup::patchTerm),
            setup.model().movement().stream(),
            setup.model().interventions().stream().flatMap(Intervention::condition))
        .flatMap(all -> all)
        .forEach(condition -> active.or(read(condition, active, new IdentityHashMap<>())));
    // A patch cannot see what its counts do to its neighbours' rates.
    active.set(0, setup.model().neighbourhood().isPresent() ? species : 0);
    active.flip(0, species);
    return active;
  }

  /**
   * The slots that a formula reads. Those in which it is no straight line are added to {@code
   * curved}.
   */
  private static BitSet read(
      Expression formula, BitSet curved, IdentityHashMap<Expression, BitSet> known) {
    BitSet slots = known.get(formula);
    if (slots != null) {
      return slots;
    }
    slots = new BitSet();
    if (formula instanceof Expression.Slot slot) {
      slots.set(slot.index());
    } else if (formula instanceof Expression.Apply apply) {
      for (int i = 0; i < apply.operands().size(); i++) {
        BitSet operand = read(apply.operand(i), curved, known);
        BitSet bent = (BitSet) operand.clone();
        switch (apply.operator()) {
          case ADD, SUBTRACT, NEGATE -> bent.clear();
          case MULTIPLY -> bent.and(slots);
          case DIVIDE -> bent.clear(0, i == 0 ? bent.length() : 0);
          default -> {}
        }
        curved.or(bent);
        slots.or(operand);
      }
    }
    known.put(formula, slots);
    return slots;
  }
}
