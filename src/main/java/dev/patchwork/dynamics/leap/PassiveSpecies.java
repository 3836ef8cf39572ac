package dev.patchwork.dynamics.leap;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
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
final class PassiveSpecies {
  private PassiveSpecies() {}

  static BitSet of(KernelModel model, List<Expression> laws) {
    BitSet active = new BitSet();
    for (int r = 0; r < laws.size(); r++) {
      BitSet read = read(laws.get(r), active, new IdentityHashMap<>());
      model.network.reactions().get(r).changes().stream()
          .filter(change -> change.amount() > 0 && read.get(change.species()))
          .forEach(change -> active.set(change.species()));
    }
    TrialSetup setup = model.setup;
    Stream.of(
            setup.outcomes().stream().map(Definition::formula),
            IntStream.of(model.watchedTerms).mapToObj(setup::patchTerm),
            setup.model().interventions().stream().flatMap(Intervention::condition))
        .flatMap(all -> all)
        .forEach(condition -> active.or(read(condition, active, new IdentityHashMap<>())));
    // A patch cannot see what its counts do to its neighbours' rates.
    active.set(0, setup.model().neighbourhood().isPresent() ? model.species : 0);
    active.flip(0, model.species);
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
